import { narrate } from "../../events/describe.js";
import { decodeUtf8 } from "../../events/text.js";
import { consoleText } from "../../reducers/kernel.js";
import { type Block, listing, pane, scrolled } from "../draw/layout.js";
import { expandTabs, type Line, span, wrap } from "../draw/line.js";
import type { Sight } from "./sight.js";

/** How much of the console's end is read for each row to be shown or scrolled over. */
const CONSOLE_BYTES_PER_ROW = 256;
const TYPE_COLUMNS = "kmemcheck.report".length;

function consoleLines(text: string, fresh: number, columns: number): Line[] {
  const rows = text.replace(/\n$/, "").split("\n");
  return rows.flatMap((row, index) => {
    const isReport = row.startsWith("WARNING: kmemcheck:");
    return wrap(expandTabs(decodeUtf8(row)), columns, isReport && "alarm", index >= rows.length - fresh && "fresh");
  });
}

/** The end of the console so far, with what this event wrote lit. */
export function consolePane({ moment }: Sight, scroll = 0): Block {
  const { state, event } = moment;
  const fresh = event?.type === "console.write" ? event.text.replace(/\n$/, "").split("\n").length : 0;
  return pane(({ columns, rows }) => {
    const text = consoleText(
      state.console,
      (rows + 1 - Math.min(scroll, 0)) * Math.max(CONSOLE_BYTES_PER_ROW, 4 * columns),
    );
    const lines = consoleLines(text, fresh, columns);
    // A report is taller than a small pane, and its first lines are the ones to see.
    const firstFresh = lines.findIndex(([{ roles }]) => roles.includes("fresh"));
    return { title: "Console", ...listing(lines, rows, scroll, firstFresh < 0 ? lines.length : firstFresh) };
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
