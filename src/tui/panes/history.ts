import { narrate } from "../../events/describe.js";
import { type ByteString, decodeUtf8 } from "../../events/text.js";
import { consoleText } from "../../reducers/kernel.js";
import { type Block, listing, pane, scrolled } from "../draw/layout.js";
import { expandTabs, type Line, span, wrap } from "../draw/line.js";
import type { Sight } from "./sight.js";

/** The longest character in UTF-8. This many bytes for each cell are sure to fill the pane. */
const BYTES_PER_CELL = 4;
/** Of a write with more lines than this, the pane shows a later part. */
const MAX_FRESH_ROWS = 100;
const TYPE_COLUMNS = "kmemcheck.report".length;

function rowsOf(text: ByteString): ByteString[] {
  return text.replace(/\n$/, "").split("\n");
}

function consoleLines(rows: readonly ByteString[], fresh: number, columns: number): Line[] {
  return rows.flatMap((row, index) => {
    const isReport = row.startsWith("WARNING: kmemcheck:");
    return wrap(expandTabs(decodeUtf8(row)), columns, isReport && "alarm", index >= rows.length - fresh && "fresh");
  });
}

/** The end of the console so far, with what this event wrote lit. */
export function consolePane({ moment }: Sight, scroll = 0): Block {
  const { state, event } = moment;
  const write = event?.type === "console.write" ? event : null;
  const fresh = write ? rowsOf(write.text.replace(/^\n/, "")).length : 0;
  return pane(({ columns, rows }) => {
    // Only the end is laid out: what is shown, what was scrolled over, and one row to tell that there is more.
    const wanted = Math.max(rows, Math.min(fresh, MAX_FRESH_ROWS)) - Math.min(scroll, 0) + 1;
    const text = consoleText(state.console, wanted * columns * BYTES_PER_CELL);
    const lines = consoleLines(rowsOf(text).slice(-wanted), fresh, columns);
    // A report or an oops is taller than a small pane, and its first lines are the ones to see.
    const start = write?.source === "program" ? -1 : lines.findIndex(([{ roles }]) => roles.includes("fresh"));
    return { title: "Console", ...listing(lines, rows, scroll, start < 0 ? lines.length : start) };
  });
}

function eventLine({ moment, scene }: Sight, index: number, digits: number): Line {
  const { run, position, names } = moment;
  const event = run.timeline.eventAt(index);
  const current = index === position;
  const tone = event.type === "kmemcheck.report" ? "alarm" : current ? "strong" : index > position && "muted";
  const bookmarked = run === scene.lead.run && scene.bookmarks.includes(index);
  return [
    span(current ? "►" : bookmarked ? "◆" : " ", "key"),
    span(`${String(index).padStart(digits)} `, current ? "key" : "muted"),
    span(`${event.type.padEnd(TYPE_COLUMNS)} ${narrate(event, index > position ? run.names : names)}`, tone),
  ];
}

/** The events around this one. Those yet to come are grey. */
export function eventsPane(sight: Sight, scroll = 0): Block {
  const { run, position } = sight.moment;
  const { length } = run.timeline;
  return pane(({ rows }) => {
    const window = scrolled(length, rows, position - 1 - (rows >> 1), scroll);
    const count = Math.min(rows, length);
    const digits = String(window.first + count).length;
    const lines = Array.from({ length: count }, (_, row) => eventLine(sight, window.first + row + 1, digits));
    return { title: "Events", lines, scroll: window.scroll };
  });
}
