import { styled } from "./style.js";

const WIDTH = 78;
/** A longer line of source or output is clipped. */
export const MAX_LINE_WIDTH = 200;

/** A heading and its indented lines, after a blank line. Nothing if there are no lines. */
export function section(heading: string, lines: readonly string[], subtitle = ""): string[] {
  if (lines.length === 0) return [];
  const title = styled("bold", heading) + (subtitle === "" ? "" : `: ${subtitle}`);
  return ["", title, ...lines.map((line) => `  ${line}`.trimEnd())];
}

/** Pads plain cells into columns. Those whose numbers are in `right` are aligned to the right. */
export function table(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  return rows.map((row) =>
    row
      .map((cell, i) => (right.includes(i) ? cell.padStart(widths[i]) : cell.padEnd(widths[i])))
      .join("  ")
      .trimEnd(),
  );
}

export function inRows<Item>(items: readonly Item[], perRow: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / perRow) }, (_, row) =>
    items.slice(row * perRow, (row + 1) * perRow),
  );
}

/** Breaks a sentence at spaces. */
export function wrapped(text: string): string[] {
  return text.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S+`, "g")) ?? [];
}

/** The first lines, and a count of the rest. */
export function atMost(limit: number, lines: readonly string[], total = lines.length): string[] {
  const kept = lines.slice(0, limit);
  return total > kept.length ? [...kept, `... and ${total - kept.length} more`] : kept;
}
