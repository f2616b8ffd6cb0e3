import { type Address, hexAddress } from "../../events/address.js";
import { hexByte } from "../../events/describe/notation.js";
import { SHADOW_LETTERS, SHADOW_NAMES, shadowName } from "../../events/kmemcheck.js";
import { type MemoryCell, type MemoryRow, memoryRows, whereabouts } from "../../inspect/memory.js";
import { peekShadow } from "../../reducers/frames.js";
import { peekByte } from "../../reducers/page-tables.js";
import { type Block, pane } from "../draw/layout.js";
import { asManyAsFit, gap, type Line, span } from "../draw/line.js";
import type { Role } from "../draw/theme.js";
import { covers } from "../moment/changes.js";
import type { Sight } from "./sight.js";

const FULL_ADDRESS = 16;
const SHORT_ADDRESS = 8;
/** The widest access of one instruction. A longer range is an allocation, which its boundaries already show. */
const MAX_MARKED = 16;

interface Shape {
  readonly bytes: number;
  readonly digits: number;
  readonly text: boolean;
}

function shapeFor(columns: number): Shape {
  const width = (digits: number, bytes: number): number => digits + 2 + 3 * bytes;
  const bytes = columns >= width(SHORT_ADDRESS, 16) ? 16 : 8;
  const digits = columns >= width(FULL_ADDRESS, bytes) ? FULL_ADDRESS : SHORT_ADDRESS;
  return { bytes, digits, text: columns > width(digits, bytes) + bytes };
}

function boundary(before: MemoryCell | undefined, after: MemoryCell | undefined): Line[number] {
  if (before?.endsObject) return span(after?.startsObject ? "|" : "]", "key");
  return after?.startsObject ? span("[", "key") : gap(1);
}

/** The same byte in the run beside this one: as far from its access as this byte is from ours. */
function counterpart({ moment, beside, scene }: Sight, address: Address): Address {
  return beside && scene.pin === null ? address - moment.focus.address + beside.focus.address : address;
}

function cellRoles(sight: Sight, cell: MemoryCell, changed: boolean, differs: boolean): (Role | false)[] {
  const { focus } = sight.moment;
  const accessed = focus.current && focus.size <= MAX_MARKED && covers(focus, cell.address);
  // Shadow keeps its colour when it changes, since the colour is the news.
  return [
    differs && "differs",
    cell.shadow !== null && shadowName(cell.shadow),
    accessed && "accessed",
    changed && "changed",
  ];
}

function valueSpan(sight: Sight, cell: MemoryCell): Line[number] {
  if (cell.value === null) return span("..", "muted");
  const { beside, moment } = sight;
  const differs = beside !== null && peekByte(beside.state, counterpart(sight, cell.address)) !== cell.value;
  return span(hexByte(cell.value), ...cellRoles(sight, cell, moment.changes.byte(cell.address), differs));
}

function shadowSpans(sight: Sight, cell: MemoryCell): Line {
  const { beside, moment } = sight;
  const differs = beside !== null && peekShadow(beside.state, counterpart(sight, cell.address)) !== cell.shadow;
  const letter = cell.shadow === null ? "-" : SHADOW_LETTERS[cell.shadow];
  const roles = cellRoles(sight, cell, moment.changes.shadow(cell.address), differs);
  return [gap(1), span(` ${letter}`, ...roles, cell.shadow === null && "muted")];
}

function asText({ cells }: MemoryRow): string {
  return cells
    .map(({ value }) => (value !== null && value >= 0x20 && value < 0x7f ? String.fromCharCode(value) : "."))
    .join("");
}

function rowLines(sight: Sight, row: MemoryRow, { digits, text }: Shape): Line[] {
  const { cells } = row;
  const values = [
    span(`${hexAddress(row.address).slice(-digits)} `, "muted"),
    ...cells.flatMap((cell, index) => [boundary(cells[index - 1], cell), valueSpan(sight, cell)]),
    boundary(cells.at(-1), undefined),
    span(text ? ` ${asText(row)}` : "", "muted"),
  ];
  const shadow = [span(`${"shadow".padStart(digits)} `, "muted"), ...cells.flatMap((cell) => shadowSpans(sight, cell))];
  return [values, shadow];
}

function legend(columns: number): Line {
  const order = [2, 1, 3, 0];
  const states = order.map((state) => [
    span(SHADOW_LETTERS[state], SHADOW_NAMES[state], "strong"),
    span(` ${SHADOW_NAMES[state]}`, "muted"),
  ]);
  const others = [[span("- untracked", "muted")], [span("[ ]", "key"), span(" object", "muted")]];
  return asManyAsFit([...states, ...others], gap(2), columns);
}

/** Bytes with their shadow beneath, as in the kernel's report. */
export function memoryPane(sight: Sight, scroll = 0): Block {
  const { state, focus, run } = sight.moment;
  const { pin, everyAccess } = sight.scene;
  const address = pin ?? focus.address;
  return pane(({ columns, rows }) => {
    const shape = shapeFor(columns);
    const count = Math.max(rows > 4 ? (rows - 1) >> 1 : rows >> 1, 1);
    const shown = memoryRows(state, address, count, shape.bytes)
      .map((row) => (scroll === 0 ? row : memoryRows(state, row.address + scroll * shape.bytes, 1, shape.bytes)[0]))
      .flatMap((row) => rowLines(sight, row, shape));
    const how = pin !== null ? "pinned" : everyAccess ? "every access" : "";
    return {
      title: how ? `Memory, ${how}` : "Memory",
      subject: [span(whereabouts(state, address, run.program))],
      lines: [...shown, legend(columns)],
    };
  });
}
