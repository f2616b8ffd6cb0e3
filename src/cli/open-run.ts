import { existsSync } from "node:fs";
import { InputError } from "../events/input-error.js";
import { printableLine } from "../events/text.js";
import { packagePath } from "../program/package-root.js";
import { openSnapshot, type Timeline } from "../timeline/timeline.js";

/** The file itself if there is one, else the shipped snapshot of that name if there is one. */
export function snapshotPath(name: string): string {
  if (existsSync(name) || !/^[\w-]+$/.test(name)) return name;
  const shipped = packagePath("snapshots", `${name}.kmc`);
  return existsSync(shipped) ? shipped : name;
}

/** Opens the RUN that a command was given. */
export function openRun(name: string): Timeline {
  try {
    return openSnapshot(snapshotPath(name));
  } catch (error) {
    if (!(error instanceof InputError) || !/\.(c|k?o)$/i.test(name) || !existsSync(name)) throw error;
    const file = printableLine(name);
    throw new InputError(`${file}: is a program, not a snapshot; make one with: kmemcheck run ${file} --save run.kmc`);
  }
}

/** Opens a RUN for as long as a command needs it. */
export async function withRun<Result>(name: string, use: (timeline: Timeline) => Promise<Result>): Promise<Result> {
  const timeline = openRun(name);
  try {
    return await use(timeline);
  } catch (error) {
    // A crafted file can pass its checksums and still hold a state that no view can make sense of.
    throw timeline.archive.explain(error);
  } finally {
    timeline.close();
  }
}
