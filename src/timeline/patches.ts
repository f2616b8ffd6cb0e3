import type { Patch } from "immer";
import { Page } from "../reducers/page-store.js";
import type { MachineState } from "../reducers/state.js";

type Path = Patch["path"];

function hasParts(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !(value instanceof Page);
}

function compareLists(before: readonly unknown[], after: readonly unknown[], path: Path, patches: Patch[]): void {
  const common = Math.min(before.length, after.length);
  for (let i = 0; i < common; i++) if (before[i] !== after[i]) compare(before[i], after[i], [...path, i], patches);
  for (let i = common; i < after.length; i++) patches.push({ op: "add", path: [...path, i], value: after[i] });
  for (let i = before.length - 1; i >= common; i--) patches.push({ op: "remove", path: [...path, i] });
}

function compare(before: unknown, after: unknown, path: Path, patches: Patch[]): void {
  if (Array.isArray(before) && Array.isArray(after)) {
    compareLists(before, after, path, patches);
  } else if (hasParts(before) && hasParts(after)) {
    for (const key in after) if (before[key] !== after[key]) compare(before[key], after[key], [...path, key], patches);
  } else {
    patches.push({ op: "replace", path, value: after });
  }
}

/** The immer patches that lead from a state to a working copy of it that has since been written. */
export function patchesBetween(before: MachineState, after: MachineState): Patch[] {
  const patches: Patch[] = [];
  compare(before, after, [], patches);
  return patches;
}
