import type { MachineEvent } from "../events/event.js";
import type { MachineOptions } from "../events/options.js";
import type { RunSummary } from "../explain/finding.js";
import type { ProgramImage } from "../program/image.js";
import type { MachineState } from "../reducers/state.js";
import type { Timeline } from "./timeline.js";

/** Turns a run's events into a timeline. */
export declare class Recorder {
  constructor(setup: { image: ProgramImage; options: MachineOptions });
  /** `state` is the working copy, with the event already reduced. */
  append(event: MachineEvent, state: MachineState): void;
  /** Waits until compression has caught up. Call it between slices of the run. */
  drain(): Promise<void>;
  finish(summary: RunSummary): Promise<Timeline>;
}
