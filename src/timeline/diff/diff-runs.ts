import { EVENT_TYPES, type EventType } from "../../events/event.js";
import { spanInPlay } from "../../inspect/happening.js";
import { type Side, type StateDifference, stateDifferences } from "../../inspect/state-difference.js";
import { complete } from "../search.js";
import type { Timeline } from "../timeline.js";
import { alignRuns, type Pair } from "./alignment.js";
import { consoleDifference } from "./console.js";
import type { LineChanges } from "./line-changes.js";
import { type ReportDifference, reportDifference } from "./reports.js";
import { type SettingDifference, type SourceDifference, settingDifferences, sourceDifferences } from "./setup.js";
import { type Both, both, type Subject } from "./subject.js";

export interface CountDifference extends Both<number> {
  readonly type: EventType;
}

/** How two runs differ. They are the same if no event that counts differs, whatever their set-up. */
export interface RunDifference {
  readonly subjects: Both<Subject>;
  readonly settings: readonly SettingDifference[];
  readonly sources: readonly SourceDifference[];
  readonly changedFunctions: readonly string[];
  readonly divergence: Pair | null;
  /** Just after the events that diverge. */
  readonly state: readonly StateDifference[];
  readonly reports: ReportDifference;
  readonly console: LineChanges;
  /** Every type that either run has. */
  readonly counts: readonly CountDifference[];
}

function sideAt({ timeline, program }: Subject, position: number): Side {
  const state = timeline.stateAt(position);
  const span = spanInPlay(timeline.eventAt(position), state, program.names(state));
  return { state, program, address: span?.address ?? null };
}

export function diffRuns(timelines: Both<Timeline>, ignored: ReadonlySet<EventType>): RunDifference {
  const { subjects, divergence, changedFunctions } = complete(alignRuns(timelines, ignored));
  const withReports = !ignored.has("kmemcheck.report");
  const sides = divergence && both(subjects, (subject, side) => sideAt(subject, divergence[side]));
  // Reports that came of the same events are the same, even if their line was reworded.
  const sameReports = withReports && divergence === null;
  return {
    subjects,
    settings: settingDifferences(subjects),
    sources: sourceDifferences(subjects),
    changedFunctions,
    divergence,
    state: sides ? stateDifferences(sides.a, sides.b) : [],
    reports: sameReports
      ? { onlyA: [], onlyB: [], shared: timelines.a.summary.reports.length }
      : reportDifference(subjects),
    console: consoleDifference(subjects, withReports),
    counts: EVENT_TYPES.map((type) => ({ type, ...both(timelines, ({ counts }) => counts[type]) })).filter(
      ({ a, b }) => a + b > 0,
    ),
  };
}
