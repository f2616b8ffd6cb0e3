// Makes docs/debugger.svg: it runs the debugger on a pseudo-terminal, and draws the cells that the terminal then holds.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { IBufferCell, Terminal } from "@xterm/headless";
import { packagePath } from "../src/program/package-root.js";
import { buildPty, Pty } from "../test/tui/support/pty.js";

const COLUMNS = 126;
const ROWS = 33;
const FONT_SIZE = 14;
const CELL_WIDTH = 8.4;
const CELL_HEIGHT = 18;
const BASELINE = 13.5;
const MARGIN = 14;
const BACKGROUND = "#15181e";
const FOREGROUND = "#dfe3ea";
const FONTS = "'DejaVu Sans Mono', Menlo, Consolas, monospace";

/** Fonts leave gaps between these, so they are drawn as bars of this thickness. */
const RULES: Readonly<Record<string, number>> = { "─": 1, "━": 3 };

interface Look {
  readonly colour: string;
  readonly bold: boolean;
  readonly underline: boolean;
  readonly inverse: boolean;
  readonly rule: number | undefined;
}

/** Cells in a row that look alike. */
interface Stretch {
  readonly column: number;
  readonly look: Look;
  readonly characters: string[];
}

/** xterm's colours from 16 on: a cube of six levels, then a ramp of greys. */
function paletteColour(index: number): string {
  const level = (step: number): number => (step % 6 === 0 ? 0 : 55 + 40 * (step % 6));
  const channels = [36, 6, 1].map((unit) =>
    index >= 232 ? 8 + 10 * (index - 232) : level(Math.floor((index - 16) / unit)),
  );
  return `#${Buffer.from(channels).toString("hex")}`;
}

function lookOf(cell: IBufferCell): Look {
  return {
    colour: cell.isFgPalette() ? paletteColour(cell.getFgColor()) : FOREGROUND,
    bold: cell.isBold() !== 0,
    underline: cell.isUnderline() !== 0,
    inverse: cell.isInverse() !== 0,
    rule: RULES[cell.getChars()],
  };
}

function stretchesOf(terminal: Terminal, row: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = terminal.buffer.active.getLine(row)?.getCell(column);
    if (!cell) break;
    const look = lookOf(cell);
    if (JSON.stringify(stretches.at(-1)?.look) !== JSON.stringify(look))
      stretches.push({ column, look, characters: [] });
    stretches[stretches.length - 1].characters.push(cell.getChars() || " ");
  }
  return stretches;
}

function across(column: number): string {
  return `${Math.round(10 * column * CELL_WIDTH) / 10}`;
}

function shapesOf({ column, look, characters }: Stretch, row: number): string[] {
  const top = row * CELL_HEIGHT;
  const bar = (offset: number, height: number): string =>
    `<rect x="${across(column)}" y="${top + offset}" width="${across(characters.length)}" height="${height}" fill="${look.colour}"/>`;
  if (look.rule !== undefined) return [bar((CELL_HEIGHT - look.rule) / 2, look.rule)];
  const style = `fill="${look.inverse ? BACKGROUND : look.colour}"${look.bold ? ' font-weight="bold"' : ""}`;
  // Each word has its own place, so that columns line up whichever font the viewer has.
  const words = [...characters.join("").matchAll(/\S+/g)].map(({ 0: word, index }) => {
    const text = word.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    return `<tspan x="${across(column + index)}">${text}</tspan>`;
  });
  return [
    ...(look.inverse ? [bar(0, CELL_HEIGHT)] : []),
    ...(look.underline ? [bar(BASELINE + 2, 1)] : []),
    ...(words.length > 0 ? [`<text y="${top + BASELINE}" ${style}>${words.join("")}</text>`] : []),
  ];
}

function picture(terminal: Terminal): string {
  const rows = Array.from({ length: ROWS - 1 }, (_, row) =>
    stretchesOf(terminal, row)
      .flatMap((stretch) => shapesOf(stretch, row))
      .join(""),
  );
  const [width, height] = [Math.ceil(COLUMNS * CELL_WIDTH), rows.length * CELL_HEIGHT].map(
    (extent) => extent + 2 * MARGIN,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    "<title>The kmemcheck debugger, stopped at a read of uninitialized memory</title>",
    `<rect width="${width}" height="${height}" rx="8" fill="${BACKGROUND}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" font-family="${FONTS}" font-size="${FONT_SIZE}">`,
    ...rows,
    "</g></svg>\n",
  ].join("\n");
}

const folder = mkdtempSync(join(tmpdir(), "kmemcheck-screenshot-"));
const command = [
  packagePath("node_modules/.bin/tsx"),
  packagePath("src/cli/main.ts"),
  "debug",
  "demo",
  "--at",
  "report:1",
];
const pty = new Pty(buildPty(folder), command, { columns: COLUMNS, rows: ROWS, cwd: packagePath() });
try {
  await pty.shows("q quit");
  writeFileSync(packagePath("docs", "debugger.svg"), picture(pty.emulator));
  await pty.type("q").exit();
} finally {
  await pty.close();
  rmSync(folder, { recursive: true });
}
