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
import type { Viewer } from "./viewer.js";

// Ways through a run. Each goes in both directions, and stays put and says so when there is nowhere to go.

/** Returns whether there was such an event. */
async function toNext(viewer: Viewer, direction: Direction, query: Query, what: string): Promise<boolean> {
  const index = await viewer.search(find(viewer.run.timeline, viewer.position, direction, query));
  if (index === null) viewer.sayNoneLeft(what, direction);
  else await viewer.moveTo(index);
  return index !== null;
}

/** Returns false at the edge of the run. */
export async function stepOneEvent(viewer: Viewer, direction: Direction): Promise<boolean> {
  const { comparison } = viewer.scene;
  const position = viewer.position + (direction === "forward" ? 1 : -1);
  if (position < 0 || position > viewer.run.timeline.length) return false;
  await (comparison ? stepTogether(viewer, comparison, position) : viewer.moveTo(position));
  return true;
}

export async function byEvent(viewer: Viewer, direction: Direction): Promise<void> {
  if (await stepOneEvent(viewer, direction)) return;
  viewer.say(`This is the ${direction === "forward" ? "end" : "start"} of the run.`);
}

export async function byInstruction(viewer: Viewer, direction: Direction): Promise<void> {
  await toNext(viewer, direction, INSTRUCTION, "instruction");
}

export async function byLine(viewer: Viewer, direction: Direction): Promise<void> {
  const { image, debug } = viewer.run.program;
  await toNext(viewer, direction, newLine(image, debug), "source line");
}

export async function byFault(viewer: Viewer, direction: Direction): Promise<void> {
  await toNext(viewer, direction, PAGE_FAULTS, "page fault");
}

/** Reports, and the oops of a run that ended in one. */
function trouble({ timeline }: OpenRun): Query {
  return timeline.summary.outcome === "oops" ? anyOf(REPORT, ofType("kernel.stop")) : REPORT;
}

export async function byReport(viewer: Viewer, direction: Direction): Promise<void> {
  await toNext(viewer, direction, trouble(viewer.run), "report");
}

export async function byStop(viewer: Viewer, direction: Direction): Promise<void> {
  const { stops } = viewer.scene;
  const query = anyOf(trouble(viewer.run), ...stops.map((stop) => stop.query));
  const what = stops.length > 0 ? "report, breakpoint or watchpoint" : "report";
  if (!(await toNext(viewer, direction, query, what))) return;
  const event = viewer.run.timeline.eventAt(viewer.position);
  const hit = stops.find((stop) => stop.query.event(event, viewer.position));
  if (hit) viewer.say(`Stopped at the ${hit.kind} on ${hit.name}.`);
}

export async function outOfThisFunction(viewer: Viewer, direction: Direction): Promise<void> {
  const position = await viewer.search(outOfFunction(viewer.run.timeline, viewer.position, direction));
  if (position !== null) await viewer.moveTo(position);
  else viewer.say(direction === "forward" ? "This function never returns." : "Nothing called this function.");
}

export function toEdge(viewer: Viewer, direction: Direction): Promise<void> {
  return viewer.moveTo(direction === "forward" ? viewer.run.timeline.length : 0);
}

export function askPosition(viewer: Viewer): void {
  ask(viewer, {
    label: "Go to",
    example: "an event number, 50%, report:1 or end",
    submit: (text) => (text === "" ? undefined : viewer.moveTo(parsePosition(text, viewer.run.timeline))),
  });
}

/** What a search looks through: an event as `log` tells it, and all that it wrote to the console. */
function searchableText(event: MachineEvent, { names }: OpenRun): string {
  const output = event.type === "console.write" ? decodeUtf8(event.text) : "";
  return `${event.type} ${actorOf(event)} ${narrate(event, names)} ${output}`.toLowerCase();
}

export async function byMatch(viewer: Viewer, direction: Direction): Promise<void> {
  const { run, scene } = viewer;
  if (scene.search === null) return askSearch(viewer, direction);
  const wanted = scene.search.toLowerCase();
  const query: Query = { event: (event) => searchableText(event, run).includes(wanted) };
  await toNext(viewer, direction, query, `event with "${scene.search}"`);
}

export function askSearch(viewer: Viewer, direction: Direction): void {
  const last = viewer.scene.search;
  ask(viewer, {
    label: direction === "forward" ? "Search" : "Search back",
    example: last ?? "any text of an event, such as object.free",
    submit: async (text) => {
      viewer.update({ search: text || last });
      if (viewer.scene.search !== null) await byMatch(viewer, direction);
    },
  });
}

export function toggleBookmark(viewer: Viewer): void {
  const { position, scene } = viewer;
  const others = scene.bookmarks.filter((bookmark) => bookmark !== position);
  const added = others.length === scene.bookmarks.length;
  viewer.update({ bookmarks: added ? [...others, position].sort((a, b) => a - b) : others });
  viewer.say(added ? "Bookmark set. j and J jump between bookmarks." : "Bookmark removed.");
}

export async function byBookmark(viewer: Viewer, direction: Direction): Promise<void> {
  const { position, scene } = viewer;
  const target =
    direction === "forward"
      ? scene.bookmarks.find((bookmark) => bookmark > position)
      : scene.bookmarks.findLast((bookmark) => bookmark < position);
  if (target === undefined) viewer.sayNoneLeft("bookmark", direction);
  else await viewer.moveTo(target);
}
