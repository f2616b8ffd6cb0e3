import type { MachineEvent } from "../events/event.js";
import type { MachineState } from "../reducers/state.js";
import type { ChunkSummary } from "./chunk-summary.js";
import type { Timeline } from "./timeline.js";

export type Direction = "forward" | "backward";

/** Which events are wanted. Queries hold no state, so the same one serves both directions. */
export interface Query {
  /** False if the chunk certainly holds no match. */
  readonly chunk?: (summary: ChunkSummary) => boolean;
  readonly event: (event: MachineEvent, index: number) => boolean;
}

/** A query whose events match only if they change `value`. It costs more, because the search must replay states. */
export interface ChangeQuery extends Query {
  readonly value: (state: MachineState) => unknown;
}

/**
 * Work done in slices of a few milliseconds. Each `next()` yields the position reached, and the last returns the
 * result. To cancel, stop calling it.
 */
export type Search<Result> = Generator<number, Result, void>;

/** Runs a search to its end. */
export declare function complete<Result>(search: Search<Result>): Result;

/** The number of the nearest matching event after or before position `from`, never `from` itself. Null if none. */
export declare function find(
  timeline: Timeline,
  from: number,
  direction: Direction,
  query: Query | ChangeQuery,
): Search<number | null>;
