import type { StateDifference, StatePart } from "../../inspect/state-difference.js";
import type { Role } from "../draw/theme.js";
import type { Moment } from "../moment/moment.js";
import type { Scene } from "../viewer/scene.js";

/** All that a pane is computed from: one run's moment, and what the user has set. */
export interface Sight {
  readonly moment: Moment;
  readonly scene: Scene;
  /** The moment of the run beside this one, and how the two differ. */
  readonly beside: Moment | null;
  readonly differences: readonly StateDifference[];
}

/** The highlight of one fact of the state. That the runs differ in it matters more than that it just changed. */
export function highlight({ differences }: Sight, part: StatePart, name: string, changed: boolean): Role | false {
  if (differences.some((difference) => difference.part === part && difference.name === name)) return "differs";
  return changed && "changed";
}
