import { emitKeypressEvents, type Interface, type Key as Keypress } from "node:readline";

/** A printable character, or a name such as `right`, `enter`, `shift-tab` or `ctrl-c`. */
export type Key = string;

/** How long a lone ESC waits for the rest of a sequence that was split between two reads. */
const ESCAPE_WAIT_MS = 60;

const CONTROL_KEYS: Readonly<Record<string, Key>> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
};

export function isCharacter(key: Key): boolean {
  return /^\P{Cc}$/u.test(key);
}

function controlKey(character: string): Key {
  return CONTROL_KEYS[character] ?? `ctrl-${String.fromCharCode(character.charCodeAt(0) + 0x60)}`;
}

function keysOf({ sequence = "", name, shift }: Keypress): Key[] {
  // Escape and the key after it may come in one read, and then look like Alt with that key.
  const rest = sequence.replaceAll("\x1b", "");
  const escapes: Key[] = Array.from({ length: sequence.length - rest.length }, () => "escape");
  if (rest === "") return escapes;
  if (isCharacter(rest)) return [...escapes, rest];
  if (rest.length === 1) return [...escapes, controlKey(rest)];
  if (name === undefined) return [];
  // The last ESC began the sequence.
  return [...escapes.slice(1), shift && name === "tab" ? "shift-tab" : name];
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
