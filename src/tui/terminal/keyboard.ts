import { emitKeypressEvents, type Interface, type Key as Keypress } from "node:readline";

/** A printable character, or a name such as `right`, `enter`, `shift-tab` or `ctrl-c`. */
export type Key = string;

/** How long a lone ESC waits for the rest of a sequence that was split between two reads. */
const ESCAPE_WAIT_MS = 60;

const SYNONYMS: Readonly<Record<string, Key>> = { return: "enter", delete: "backspace" };

export function isCharacter(key: Key): boolean {
  return /^\P{Cc}$/u.test(key);
}

function keysOf({ sequence = "", name, ctrl, shift }: Keypress): Key[] {
  if (isCharacter(sequence)) return [sequence];
  // Escape and the key after it came in one read, and look like Alt with that key.
  const afterEscape = sequence.replaceAll("\x1b", "");
  if (isCharacter(afterEscape)) return ["escape", afterEscape];
  if (afterEscape === "") return Array.from(sequence, () => "escape");
  if (name === undefined) return [];
  const modifier = ctrl && name.length === 1 ? "ctrl-" : shift && name === "tab" ? "shift-" : "";
  const key = modifier + (SYNONYMS[name] ?? name);
  return sequence.startsWith("\x1b\x1b") ? ["escape", key] : [key];
}

/**
 * Hands over every key by itself and in order, however the bytes were batched or split. Ink's `useInput` joins held
 * letters into one, and reads a split arrow as Escape and a letter. Returns the function that stops listening.
 */
export function listenToKeys(input: NodeJS.ReadableStream, onKey: (key: Key) => void): () => void {
  // The decoder reads nothing else from the interface.
  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_WAIT_MS } as unknown as Interface);
  const listener = (_text: unknown, keypress: Keypress): void => {
    for (const key of keysOf(keypress)) onKey(key);
  };
  input.on("keypress", listener);
  return () => input.off("keypress", listener);
}
