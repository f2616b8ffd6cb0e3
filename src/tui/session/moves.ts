import { actorOf, narrate } from "../../events/describe.js";
import type { MachineEvent } from "../../events/event.js";
import { decodeUtf8 } from "../../events/text.js";
import { outOfFunction } from "../../timeline/history.js";
import { parsePosition } from "../../timeline/position.js";
import { anyOf, INSTRUCTION, newLine, ofType, PAGE_FAULTS, REPORT } from "../../timeline/queries.js";
import { type Direction, find, type Query } from "../../timeline/search.js";
import type { OpenRun } from "../moment/open-run.js";
import { stepTogether } from "./comparison.js";
import { ask } from "./prompt.js";
import type { Session } from "./session.js";

// Ways through a run. Each goes in both directions, and stays put and says so when there is nowhere to go.

/** Returns whether there was such an event. */
async function toNext(session: Session, direction: Direction, query: Query, what: string): Promise<boolean> {
  const index = await session.search(find(session.run.timeline, session.position, direction, query));
  if (index === null) session.sayNoneLeft(what, direction);
  else await session.moveTo(index);
  return index !== null;
}

/** Returns false at the edge of the run. */
export async function stepOneEvent(session: Session, direction: Direction): Promise<boolean> {
  const { comparison } = session.scene;
  const position = session.position + (direction === "forward" ? 1 : -1);
  if (position < 0 || position > session.run.timeline.length) return false;
  await (comparison ? stepTogether(session, comparison, position) : session.moveTo(position));
  return true;
}

export async function byEvent(session: Session, direction: Direction): Promise<void> {
  if (await stepOneEvent(session, direction)) return;
  session.say(`This is the ${direction === "forward" ? "end" : "start"} of the run.`);
}

export async function byInstruction(session: Session, direction: Direction): Promise<void> {
  await toNext(session, direction, INSTRUCTION, "instruction");
}

export async function byLine(session: Session, direction: Direction): Promise<void> {
  const { image, debug } = session.run.program;
  await toNext(session, direction, newLine(image, debug), "source line");
}

export async function byFault(session: Session, direction: Direction): Promise<void> {
  await toNext(session, direction, PAGE_FAULTS, "page fault");
}

/** Reports, and the oops of a run that ended in one. */
function trouble({ timeline }: OpenRun): Query {
  return timeline.summary.outcome === "oops" ? anyOf(REPORT, ofType("kernel.stop")) : REPORT;
}

export async function byReport(session: Session, direction: Direction): Promise<void> {
  await toNext(session, direction, trouble(session.run), "report");
}

export async function byStop(session: Session, direction: Direction): Promise<void> {
  const { stops } = session.scene;
  const query = anyOf(trouble(session.run), ...stops.map((stop) => stop.query));
  const what = stops.length > 0 ? "report, breakpoint or watchpoint" : "report";
  if (!(await toNext(session, direction, query, what))) return;
  const event = session.run.timeline.eventAt(session.position);
  const hit = stops.find((stop) => stop.query.event(event, session.position));
  if (hit) session.say(`Stopped at the ${hit.kind} on ${hit.name}.`);
}

export async function outOfThisFunction(session: Session, direction: Direction): Promise<void> {
  const position = await session.search(outOfFunction(session.run.timeline, session.position, direction));
  if (position !== null) await session.moveTo(position);
  else session.say(direction === "forward" ? "This function never returns." : "Nothing called this function.");
}

export function toEdge(session: Session, direction: Direction): Promise<void> {
  return session.moveTo(direction === "forward" ? session.run.timeline.length : 0);
}

export function askPosition(session: Session): void {
  ask(session, {
    label: "Go to",
    example: "an event number, 50%, report:1 or end",
    submit: (text) => (text === "" ? undefined : session.moveTo(parsePosition(text, session.run.timeline))),
  });
}

/** What a search looks through: an event as `log` tells it, and all that it wrote to the console. */
function searchableText(event: MachineEvent, { names }: OpenRun): string {
  const output = event.type === "console.write" ? decodeUtf8(event.text) : "";
  return `${event.type} ${actorOf(event)} ${narrate(event, names)} ${output}`.toLowerCase();
}

export async function byMatch(session: Session, direction: Direction): Promise<void> {
  const { run, scene } = session;
  if (scene.search === null) return askSearch(session, direction);
  const wanted = scene.search.toLowerCase();
  const query: Query = { event: (event) => searchableText(event, run).includes(wanted) };
  await toNext(session, direction, query, `event with "${scene.search}"`);
}

export function askSearch(session: Session, direction: Direction): void {
  const last = session.scene.search;
  ask(session, {
    label: direction === "forward" ? "Search" : "Search back",
    example: last ?? "any text of an event, such as object.free",
    submit: async (text) => {
      session.update({ search: text || last });
      if (session.scene.search !== null) await byMatch(session, direction);
    },
  });
}

export function toggleBookmark(session: Session): void {
  const { position, scene } = session;
  const others = scene.bookmarks.filter((bookmark) => bookmark !== position);
  const added = others.length === scene.bookmarks.length;
  session.update({ bookmarks: added ? [...others, position].sort((a, b) => a - b) : others });
  session.say(added ? "Bookmark set. j and J jump between bookmarks." : "Bookmark removed.");
}

export async function byBookmark(session: Session, direction: Direction): Promise<void> {
  const { position, scene } = session;
  const target =
    direction === "forward"
      ? scene.bookmarks.find((bookmark) => bookmark > position)
      : scene.bookmarks.findLast((bookmark) => bookmark < position);
  if (target === undefined) session.sayNoneLeft("bookmark", direction);
  else await session.moveTo(target);
}
