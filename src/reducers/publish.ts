import { enablePatches, freeze, type Patch, produceWithPatches } from "immer";
import type { MachineEvent } from "../events/event.js";
import { Page, sharePages } from "./page-store.js";
import { reduce } from "./reduce.js";
import type { MachineState } from "./state.js";

enablePatches();

function clone<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || value instanceof Page) return value;
  if (Array.isArray(value)) return value.map(clone) as Value;
  const copy = { ...value };
  for (const key in copy) copy[key] = clone(copy[key]);
  return copy;
}

/** A private copy that `reduce` may write. It shares its pages with the original until either writes them. */
export function workingCopy(state: MachineState): MachineState {
  sharePages();
  return clone(state);
}

/** A frozen copy of a working copy, which may go on being written. */
export function publish(state: MachineState): MachineState {
  return freeze(workingCopy(state), true);
}

export interface Transition {
  /** Frozen, and sharing all that did not change with the state before. */
  readonly state: MachineState;
  /** What changed. A written page appears as replaced whole; the event says which bytes. */
  readonly patches: readonly Patch[];
}

/** Applies one event to a published state through immer. */
export function advance(before: MachineState, event: MachineEvent): Transition {
  sharePages();
  const [state, patches] = produceWithPatches(before, (draft) => reduce(draft as MachineState, event));
  sharePages();
  return { state, patches };
}
