import { readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { InputError } from "../../events/input-error.js";
import { packagePath } from "../../program/package-root.js";
import { openSnapshot } from "../../timeline/timeline.js";
import { OpenRun } from "../moment/open-run.js";
import type { Key } from "../terminal/keyboard.js";
import { expandHome, SNAPSHOT_ENDING } from "./files.js";
import { Cancelled } from "./jobs.js";
import { openingScene } from "./opening.js";
import { edited } from "./prompt.js";
import type { Viewer } from "./viewer.js";

export interface Choice {
  /** Such as `snapshots/demo.kmc`. */
  readonly label: string;
  readonly path: string;
  readonly shipped: boolean;
}

export interface Picker {
  readonly files: readonly Choice[];
  /** Narrows the list, or is a path of its own. */
  readonly filter: string;
  /** An index into `choicesOf`. */
  readonly selected: number;
}

const PAGE = 10;
const SELECTION_KEYS: Readonly<Record<Key, number>> = { up: -1, down: 1, pageup: -PAGE, pagedown: PAGE };

function snapshotsIn(folder: string, prefix: string, shipped: boolean): Choice[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.name.endsWith(SNAPSHOT_ENDING) && !entry.isDirectory())
      .map(({ name }) => name)
      .sort()
      .map((name) => ({ label: prefix + name, path: resolve(folder, name), shipped }));
  } catch {
    // A folder that is missing or unreadable has nothing to offer.
    return [];
  }
}

export function openPicker(viewer: Viewer): void {
  const all = [
    ...snapshotsIn(".", "", false),
    ...snapshotsIn("snapshots", "snapshots/", false),
    ...snapshotsIn(packagePath("snapshots"), "snapshots/", true),
  ];
  const files = [...new Map(all.map((choice) => [choice.path, choice])).values()];
  viewer.update({ picker: { files, filter: "", selected: 0 } });
}

export function choicesOf({ files, filter }: Picker): readonly Choice[] {
  const matches = files.filter(({ label }) => label.toLowerCase().includes(filter.toLowerCase()));
  return matches.length > 0 || filter === "" ? matches : [{ label: filter, path: expandHome(filter), shipped: false }];
}

/** The open run is let go only once the new one has proved readable. */
async function load(viewer: Viewer, picker: Picker, beside: OpenRun | undefined): Promise<void> {
  const choice = choicesOf(picker).at(picker.selected);
  if (!choice) throw new InputError("there is no snapshot here: type the path of one");
  const run = new OpenRun(basename(choice.path), openSnapshot(choice.path), "snapshot");
  try {
    const scene = await openingScene(viewer.jobs, { runs: beside ? [beside, run] : [run] });
    viewer.closeRuns(beside);
    viewer.update(scene);
  } catch (error) {
    run.timeline.close();
    throw error instanceof Cancelled ? error : run.blame(error);
  }
}

export async function pressInPicker(viewer: Viewer, picker: Picker, key: Key): Promise<void> {
  if (key === "escape") return viewer.update({ picker: null });
  if (key === "enter" || key === "tab") return load(viewer, picker, key === "tab" ? viewer.run : undefined);
  const filter = edited(picker.filter, key);
  const wanted = filter === picker.filter ? picker.selected + (SELECTION_KEYS[key] ?? 0) : 0;
  const selected = Math.max(Math.min(wanted, choicesOf(picker).length - 1), 0);
  viewer.update({ picker: { ...picker, filter, selected } });
}
