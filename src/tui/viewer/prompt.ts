import { isCharacter, type Key } from "../terminal/keyboard.js";
import type { Viewer } from "./viewer.js";

/** As long as the longest path. */
const MAX_TYPED = 4096;

export interface Question {
  readonly label: string;
  /** Shown while nothing is typed: what to type, or what Enter alone means. */
  readonly example: string;
  /** Gets the text without its outer spaces, and may throw InputError. */
  submit(text: string): void | Promise<void>;
}

export interface Prompt extends Question {
  readonly text: string;
}

export function ask(viewer: Viewer, question: Question): void {
  viewer.update({ prompt: { ...question, text: "" } });
}

/** A line of text after one more key. */
export function edited(text: string, key: Key): string {
  if (key === "backspace") return [...text].slice(0, -1).join("");
  if (key === "ctrl-u") return "";
  if (key === "ctrl-w") return text.replace(/[^\s/]*[\s/]*$/, "");
  return isCharacter(key) && text.length < MAX_TYPED ? text + key : text;
}

export async function pressInPrompt(viewer: Viewer, prompt: Prompt, key: Key): Promise<void> {
  const closes = key === "enter" || key === "escape";
  viewer.update({ prompt: closes ? null : { ...prompt, text: edited(prompt.text, key) } });
  if (key === "enter") await prompt.submit(prompt.text.trim());
}
