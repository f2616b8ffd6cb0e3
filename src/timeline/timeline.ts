import type { Patch } from "immer";
import type { EventType, MachineEvent } from "../events/event.js";
import type { MachineOptions } from "../events/options.js";
import type { RunSummary } from "../explain/finding.js";
import type { ProgramImage } from "../program/image.js";
import type { MachineState } from "../reducers/state.js";
import type { Query } from "./search.js";

export interface NumberedEvent {
  readonly index: number;
  readonly event: MachineEvent;
}

/** Events `from` to `to`, both included and clamped to the run, that have one of `types` and match `query`. */
export interface Selection {
  readonly from?: number;
  readonly to?: number;
  readonly types?: readonly EventType[];
  readonly query?: Query;
}

/** Reads events in order, with no more work than decoding them. They are not frozen. */
export interface EventCursor {
  /** The number of the event that `next` gave last. */
  readonly index: number;
  /** Null at the end of the run. */
  next(): MachineEvent | null;
}

/**
 * A whole run, recorded or opened from a snapshot. Events are numbered from 1 to `length`, and position N is the state
 * after N events. Any method may throw InputError if it meets a damaged part of a file.
 */
export declare class Timeline {
  readonly image: ProgramImage;
  readonly options: MachineOptions;
  readonly summary: RunSummary;
  readonly length: number;
  readonly counts: Readonly<Record<EventType, number>>;
  /** Frozen. Events near the last one asked for are cheap. */
  eventAt(index: number): MachineEvent;
  /** Streams frozen events, skipping the chunks that hold none of those selected. */
  events(selection?: Selection): Generator<NumberedEvent, void>;
  /** The fastest way through many events, for comparing runs. The first `next` gives event `from`. */
  cursor(from?: number): EventCursor;
  /** Frozen. */
  stateAt(position: number): MachineState;
  /** What event `index` changed. */
  patchesAt(index: number): readonly Patch[];
  /** Writes the snapshot atomically. */
  save(path: string): Promise<void>;
  /** Reads every block, and throws InputError at the first that is damaged. */
  checkIntegrity(): void;
  close(): void;
}

/** Opens a `.kmc` file, or throws InputError with the reason. */
export declare function openSnapshot(path: string): Timeline;
