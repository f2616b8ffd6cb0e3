import type { Names } from "../events/describe/description.js";
import { counted } from "../events/describe/notation.js";
import { eventJson } from "../events/describe.js";
import type { MachineEvent } from "../events/event.js";
import { printableLine } from "../events/text.js";
import { ProgramView } from "../inspect/program-view.js";
import { type Mismatch, rerun, type Verdict } from "../run/verify.js";
import type { Timeline } from "../timeline/timeline.js";
import { withRun } from "./open-run.js";
import { printJson } from "./output.js";
import { eventLine } from "./print/event-line.js";
import { printLines } from "./print/lines.js";
import { Progress } from "./progress.js";

function isSound({ mismatch, sameSummary }: Verdict): boolean {
  return mismatch === null && sameSummary !== false;
}

function namesBefore(timeline: Timeline, { index }: Mismatch): Names {
  return new ProgramView(timeline.image).names(timeline.stateAt(index - 1));
}

function verdictJson(timeline: Timeline, verdict: Verdict): object {
  const { mismatch, ...rest } = verdict;
  const json = (event: MachineEvent | null): object | null =>
    mismatch && event && eventJson(mismatch.index, event, namesBefore(timeline, mismatch));
  return {
    same: isSound(verdict),
    events: timeline.length,
    ...rest,
    mismatch: mismatch && { index: mismatch.index, recorded: json(mismatch.recorded), rerun: json(mismatch.rerun) },
  };
}

function verdictLines(
  file: string,
  timeline: Timeline,
  { compared, interrupted, mismatch, sameSummary }: Verdict,
): string[] {
  const intact = `${printableLine(file)}: the file is intact`;
  if (mismatch !== null) {
    const { index, recorded, rerun } = mismatch;
    const line = (event: MachineEvent | null): string =>
      event === null ? "the run has ended" : eventLine(index, event, namesBefore(timeline, mismatch), index);
    const hidden = line(recorded) === line(rerun) ? ["  They differ in a detail that --json shows."] : [];
    return [
      `${intact}, but a new run differs at event ${index}`,
      `  recorded  ${line(recorded)}`,
      `  new run   ${line(rerun)}`,
      ...hidden,
    ];
  }
  const events = counted(compared, "event");
  if (interrupted)
    return [`${intact}, and a new run gives the same ${events}, up to where the recording was interrupted`];
  return [`${intact}, and a new run gives the same ${events}${sameSummary ? "" : ", but explains them differently"}`];
}

/** `kmemcheck verify`: checks the file, runs its program again, and compares every event. */
export function verify(file: string, { json }: { readonly json?: boolean }): Promise<number> {
  return withRun(file, async (timeline) => {
    timeline.checkIntegrity();
    const progress = new Progress();
    const verdict = rerun(timeline, (events) =>
      progress.show(`${Math.floor((100 * events) / timeline.length)}% compared`),
    );
    progress.clear();
    if (json) printJson(verdictJson(timeline, verdict));
    else await printLines(verdictLines(file, timeline, verdict));
    return isSound(verdict) ? 0 : 1;
  });
}
