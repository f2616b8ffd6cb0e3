import type { Both, Line, LineChange, LineChanges } from "./difference.js";
import { resynchronise } from "./resynchronise.js";
import { both } from "./subject.js";

const MAX_CHANGES = 1000;
/** The longest insertion after which the texts are matched up again. */
const MAX_DETOUR = 1 << 16;

/** Lines are the same if `meaning` gives the same for them. */
export function lineChanges(lines: Both<readonly Line[]>, meaning: (text: string) => string): LineChanges {
  const changes: LineChange[] = [];
  let omitted = 0;
  const at = { a: 0, b: 0 };
  const keyAt = both(lines, (own, side) => (distance: number): string | undefined => {
    const line = distance < MAX_DETOUR ? own[at[side] + distance] : undefined;
    return line && meaning(line.text);
  });
  while (at.a < lines.a.length || at.b < lines.b.length) {
    if (lines.a[at.a]?.text === lines.b[at.b]?.text || keyAt.a(0) === keyAt.b(0)) {
      at.a++;
      at.b++;
      continue;
    }
    const skip = resynchronise(keyAt);
    for (const side of ["a", "b"] as const) {
      const kept = Math.min(skip[side], MAX_CHANGES - changes.length);
      for (const line of lines[side].slice(at[side], at[side] + kept)) changes.push({ side, ...line });
      omitted += skip[side] - kept;
      at[side] += skip[side];
    }
  }
  return { changes, omitted };
}

export function numberedLines(text: string): Line[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines.map((line, i) => ({ line: i + 1, text: line }));
}
