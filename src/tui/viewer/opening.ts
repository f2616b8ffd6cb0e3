import { parsePosition } from "../../timeline/position.js";
import { anyOf, newLine, PAGE_FAULTS, REPORT } from "../../timeline/queries.js";
import { find, type Search } from "../../timeline/search.js";
import type { OpenRun } from "../moment/open-run.js";
import { compareWith } from "./comparison.js";
import type { Jobs } from "./jobs.js";
import { type Scene, sceneAt } from "./scene.js";
import { leadMoment, Viewer } from "./viewer.js";

export interface Opening {
  readonly runs: readonly [OpenRun] | readonly [OpenRun, OpenRun];
  /** A position of the first run, as `--at` takes it. */
  readonly at?: string;
  /** Open on the brink of the first cycle, with a word for the newcomer. */
  readonly lesson?: boolean;
  /** Something to say on the first frame. */
  readonly notice?: string;
}

const WELCOME = "The program is about to touch a page that kmemcheck has hidden. Press → to see.";

/** Boot is not what anyone came for. The place is before every report, so that `c` misses none. */
function* firstPosition({ timeline, program }: OpenRun, lesson: boolean): Search<number> {
  const line = lesson ? [] : [newLine(program.image, program.debug)];
  const index = yield* find(timeline, 0, "forward", anyOf(...line, PAGE_FAULTS, REPORT));
  if (index === null) return 0;
  return timeline.eventAt(index).type === "cpu.step" ? index : index - 1;
}

/** The first thing that the user sees of some runs. Throws InputError if it cannot be shown. */
export async function openingScene(
  jobs: Jobs,
  { runs: [run, other], at, lesson = false, notice }: Opening,
): Promise<Scene> {
  const asked = at === undefined ? null : parsePosition(at, run.timeline);
  const viewer = new Viewer(sceneAt({ run, position: 0 }), jobs);
  const diverges = other !== undefined && (await compareWith(viewer, other));
  if (asked !== null || !diverges) await viewer.moveTo(asked ?? (await viewer.search(firstPosition(run, lesson))));
  const faultsNext =
    viewer.position < run.timeline.length && run.timeline.eventAt(viewer.position + 1).type === "cpu.fault";
  if (lesson && asked === null && faultsNext) viewer.update({ welcome: WELCOME });
  if (notice !== undefined) viewer.say(notice);
  // A damaged file fails here, and not in the middle of a frame.
  leadMoment(viewer.scene);
  return viewer.scene;
}
