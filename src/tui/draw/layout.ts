import { clip, type Line, span, widthOf } from "./line.js";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** A rectangle of the screen, with everything in it worked out. Its lines fitted, and its children add up to its size. */
export type Region = Size &
  (
    | { readonly kind: "lines"; readonly lines: readonly Line[]; readonly scroll?: number }
    | { readonly kind: "rows" | "columns"; readonly children: readonly Region[] }
  );

/** Something that can fill a rectangle of any size. */
export type Block = (size: Size) => Region;

export interface Part {
  readonly block: Block;
  /** The rows or columns that it needs. */
  readonly least: number;
  /** Its share of the room that is left over. */
  readonly grow?: number;
  /** When room is short, the parts with the highest rank are left out. */
  readonly rank?: number;
}

export interface PaneContent {
  readonly title: string;
  /** What follows the title in the rule, and what ends the rule. */
  readonly subject?: Line;
  readonly aside?: Line;
  readonly lines: readonly Line[];
  /** How far a pane that scrolls really went, which is less than was asked for at its ends. */
  readonly scroll?: number;
}

export function lines(draw: (size: Size) => readonly Line[]): Block {
  return (size) => linesRegion(draw(size), size);
}

function linesRegion(content: readonly Line[], size: Size, scroll?: number): Region {
  return { ...size, kind: "lines", lines: content.slice(0, size.rows).map((line) => clip(line, size.columns)), scroll };
}

function rule({ title, subject = [], aside = [] }: PaneContent, columns: number): Line {
  const space = span(" ");
  const left = [
    span("─ ", "muted"),
    span(title, "strong"),
    space,
    ...(widthOf(subject) > 0 ? [span("─ ", "muted"), ...subject, space] : []),
  ];
  const right = aside.length > 0 ? [space, ...aside, span(" ─", "muted")] : [];
  const ending = widthOf(left) + widthOf(right) < columns ? right : [];
  return [...left, span("─".repeat(Math.max(columns - widthOf(left) - widthOf(ending), 0)), "muted"), ...ending];
}

/** A titled pane. `draw` gets the size of the space under the title, inside a margin of one column. */
export function pane(draw: (size: Size) => PaneContent): Block {
  return (size) => {
    const content = draw({ columns: Math.max(size.columns - 1, 1), rows: Math.max(size.rows - 1, 0) });
    const margin = span(" ");
    const body = content.lines.slice(0, size.rows).map((line) => [margin, ...line]);
    return linesRegion([rule(content, size.columns), ...body], size, content.scroll);
  };
}

function needed(parts: readonly Part[]): number {
  return parts.reduce((sum, { least }) => sum + least, 0);
}

/** The parts get room in order of rank. The first of all stays even if it is too large. */
function thoseThatFit(parts: readonly Part[], room: number): readonly Part[] {
  const kept: Part[] = [];
  for (const part of parts.toSorted((one, other) => (one.rank ?? 0) - (other.rank ?? 0))) {
    if (kept.length === 0 || needed(kept) + part.least <= room) kept.push(part);
  }
  return parts.filter((part) => kept.includes(part));
}

/** The parts that fitted, each with its extent. */
function divide(parts: readonly Part[], room: number): [Block, number][] {
  const kept = thoseThatFit(parts, room);
  const shares = kept.map(({ grow = 0 }) => grow);
  if (!shares.some((share) => share > 0)) shares[shares.length - 1] = 1;
  let sharesLeft = shares.reduce((sum, share) => sum + share);
  let spare = room - needed(kept);
  return kept.map(({ block, least }, index) => {
    const extra = shares[index] && Math.round((spare * shares[index]) / sharesLeft);
    spare -= extra;
    sharesLeft -= shares[index];
    return [block, least + extra];
  });
}

export function stacked(...parts: readonly Part[]): Block {
  return (size) => ({
    ...size,
    kind: "rows",
    children: divide(parts, size.rows).map(([block, rows]) => block({ columns: size.columns, rows })),
  });
}

/** Parts from left to right. Each but the last ends in a blank column, which counts towards its `least`. */
export function sideBySide(...parts: readonly Part[]): Block {
  return (size) => ({
    ...size,
    kind: "columns",
    children: divide(parts, size.columns).map(([block, columns], index, all) => ({
      ...block({ columns: columns - (index < all.length - 1 ? 1 : 0), rows: size.rows }),
      columns,
    })),
  });
}

/** How far the region's scrolling pane went, if it has one. */
export function scrollOf(region: Region): number | undefined {
  if (region.kind === "lines") return region.scroll;
  return region.children.map(scrollOf).find((scroll) => scroll !== undefined);
}

/**
 * Which of `count` rows a pane of `rows` shows: the first of them when `home` is the first at rest and the user has
 * scrolled by `scroll`, and the part of that scroll which took effect.
 */
export function scrolled(count: number, rows: number, home: number, scroll: number): { first: number; scroll: number } {
  const within = (first: number): number => Math.max(Math.min(first, count - rows), 0);
  const first = within(within(home) + scroll);
  return { first, scroll: first - within(home) };
}

/** The part of a list that a pane shows. */
export function listing(
  all: readonly Line[],
  rows: number,
  scroll: number,
  home = 0,
): Pick<PaneContent, "lines" | "scroll" | "aside"> {
  const window = scrolled(all.length, rows, home, scroll);
  const shown = all.slice(window.first, window.first + rows);
  const more = `${window.first > 0 ? "↑" : ""}${window.first + rows < all.length ? "↓" : ""}`;
  return { lines: shown, scroll: window.scroll, aside: more ? [span(`more ${more}`, "muted")] : [] };
}
