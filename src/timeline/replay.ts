import type { MachineEvent } from "../events/event.js";
import { callDepth } from "../reducers/cpu.js";
import { GROUP_SIZE, HeldPage, type Page, ZERO_PAGE } from "../reducers/page-store.js";
import { reduce } from "../reducers/reduce.js";
import type { MachineState } from "../reducers/state.js";
import type { Archive } from "./archive.js";
import { Damage } from "./format/damage.js";
import { MAX_CALL_DEPTH, MAX_CONSOLE_BYTES, MAX_GROUPS, MAX_WRITTEN_PAGES } from "./format/limits.js";
import { storesOf } from "./format/state-schema.js";
import { MAX_REPLAY_WORK, workOf } from "./work.js";

/** How many events may pass between two looks at the size of the state. A power of two. */
const SIZE_CHECK_INTERVAL = 8192;

function checkSize(state: MachineState): void {
  const groups = storesOf(state).flatMap((store) => store.filter((group) => group !== null));
  const tooLarge =
    groups.length > MAX_GROUPS ||
    callDepth(state.cpu) > MAX_CALL_DEPTH ||
    state.console.length > MAX_CONSOLE_BYTES ||
    (groups.length * GROUP_SIZE > MAX_WRITTEN_PAGES && heldPages(groups) > MAX_WRITTEN_PAGES);
  if (tooLarge) throw new Damage("its events claim an absurd amount of memory");
}

function heldPages(groups: readonly (readonly Page[])[]): number {
  let count = 0;
  for (const group of groups) for (const page of group) if (page !== ZERO_PAGE && page instanceof HeldPage) count++;
  return count;
}

/**
 * Reduces a file's events into a working copy, from one keyframe up to the next at most. The reducers trust their
 * events, so this bounds the time and the memory that a crafted file can make them spend.
 */
export class Replay {
  private work = 0;

  constructor(
    private readonly archive: Archive,
    readonly state: MachineState,
  ) {}

  apply(event: MachineEvent): void {
    const { state } = this;
    try {
      this.work += workOf(state, event);
      if (this.work > MAX_REPLAY_WORK) throw new Damage("its events claim an absurd amount of work");
      reduce(state, event);
      if ((state.position & (SIZE_CHECK_INTERVAL - 1)) === 0) checkSize(state);
    } catch (error) {
      throw this.archive.explain(error);
    }
  }
}
