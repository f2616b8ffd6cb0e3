import { counted } from "../../events/describe/notation.js";
import { MECHANISM, parseIgnored } from "../../events/describe/type-list.js";
import { type Alignment, alignRuns, type Pair } from "../../timeline/diff/alignment.js";
import type { Both, SideName } from "../../timeline/diff/difference.js";
import type { Direction, Search } from "../../timeline/search.js";
import type { Cursor, OpenRun } from "../moment/open-run.js";
import { ask } from "./prompt.js";
import { type Marks, NO_MARKS } from "./scene.js";
import type { Session } from "./session.js";

/** A second run beside the first. Run A is always on the left, whichever of them leads. */
export interface Comparison {
  readonly leader: SideName;
  /** The run that follows, and its marks, which wait until it leads. */
  readonly other: Cursor;
  readonly otherMarks: Marks;
  readonly alignment: Alignment;
  readonly divergence: Pair | null;
  /** The event types left out, as the user typed them. */
  readonly ignored: string;
}

function sides<Value>(leader: SideName, lead: Value, other: Value): Both<Value> {
  return leader === "a" ? { a: lead, b: other } : { a: other, b: lead };
}

export function pairOf(lead: Cursor, { leader, other }: Comparison): Pair {
  return sides(leader, lead.position, other.position);
}

/** An alignment's searches tell their progress in run A. */
function align<Result>(session: Session, leader: SideName, other: OpenRun, search: Search<Result>): Promise<Result> {
  return session.jobs.search("Comparing", sides(leader, session.run, other).a.timeline.length, search);
}

export function counterpart(
  session: Session,
  { leader, other, alignment }: Comparison,
  position: number,
): Promise<number> {
  return align(session, leader, other.run, alignment.counterpart(leader, position));
}

function moveToPair(session: Session, { leader }: Comparison, { a, b }: Pair): void {
  if (leader === "a") session.place(a, b);
  else session.place(b, a);
}

/** Lines another run up with the session's, and goes to their first divergence. Returns whether they have one. */
export async function compareWith(session: Session, run: OpenRun, ignored = ""): Promise<boolean> {
  const { leader = "a", otherMarks = NO_MARKS, other = { run, position: 0 } } = session.scene.comparison ?? {};
  const types = parseIgnored(ignored.split(/[\s,]+/).filter((name) => name !== ""));
  const timelines = sides(leader, session.run.timeline, run.timeline);
  const { alignment, divergence } = await align(session, leader, run, alignRuns(timelines, types));
  const comparison = { leader, other, otherMarks, alignment, divergence, ignored };
  session.update({ comparison });
  if (divergence) moveToPair(session, comparison, divergence);
  else session.say(`The two runs did the same${ignored === "" ? "" : `, apart from ${ignored}`}.`);
  return divergence !== null;
}

/** Moves the lead by one event. The other run waits while it has no such event, and passes over those only it has. */
export async function stepTogether(session: Session, comparison: Comparison, position: number): Promise<void> {
  const { run, position: before } = comparison.other;
  const matching = await counterpart(session, comparison, position);
  // At a difference the other run stands on its own next event, from which a step forward must not take it back.
  const after = position > session.position ? Math.max(matching, before) : Math.min(matching, before);
  session.place(position, after);
  const passed = Math.abs(after - before) - 1;
  if (passed > 0) session.say(`${run.name} passed ${counted(passed, "event")} of its own. x lets it lead.`);
}

/** A command that needs two runs. */
function comparing<Arguments extends unknown[]>(
  command: (session: Session, comparison: Comparison, ...rest: Arguments) => void | Promise<void>,
): (session: Session, ...rest: Arguments) => void | Promise<void> {
  return (session, ...rest) => {
    const { comparison } = session.scene;
    if (comparison) return command(session, comparison, ...rest);
    session.say("That key needs two runs. Press l, choose one, and press Tab.");
  };
}

export const byDifference = comparing(async (session, comparison, direction: Direction) => {
  const { leader, other, alignment } = comparison;
  const pair = await align(
    session,
    leader,
    other.run,
    alignment.difference(pairOf(session.scene.lead, comparison), direction),
  );
  if (pair) moveToPair(session, comparison, pair);
  else session.sayNoneLeft("difference", direction);
});

export const swapLead = comparing((session, comparison) => {
  const { lead, bookmarks, stops } = session.scene;
  const { leader, other, otherMarks } = comparison;
  session.update({
    ...otherMarks,
    lead: other,
    trail: [],
    comparison: { ...comparison, leader: leader === "a" ? "b" : "a", other: lead, otherMarks: { bookmarks, stops } },
  });
  session.say(`The keys now move ${other.run.name}, and ${lead.run.name} follows.`);
});

export const askIgnored = comparing((session, { other }) =>
  ask(session, {
    label: "Ignore",
    example: `${MECHANISM}, or types such as tlb,pte. Enter alone ignores none`,
    submit: async (text) => void (await compareWith(session, other.run, text)),
  }),
);
