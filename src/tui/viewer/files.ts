import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { checkSavePath } from "../../timeline/save.js";
import { ask } from "./prompt.js";
import type { Viewer } from "./viewer.js";

export const SNAPSHOT_ENDING = ".kmc";

/** No shell has seen a path that is typed here. */
export function expandHome(path: string): string {
  return path.startsWith("~/") ? join(homedir(), path.slice(2)) : path;
}

async function save(viewer: Viewer, path: string): Promise<void> {
  await viewer.jobs.wait(`Saving ${path}`, viewer.run.timeline.save(path));
  viewer.say(`Saved the run as ${path}.`);
}

export function askSave(viewer: Viewer): void {
  const unsaid = basename(viewer.run.name).replace(/\.\w+$/, "");
  ask(viewer, {
    label: "Save as",
    example: unsaid + SNAPSHOT_ENDING,
    submit: async (text) => {
      const given = expandHome(text || unsaid);
      const path = /\.\w+$|\/$/.test(given) ? given : given + SNAPSHOT_ENDING;
      checkSavePath(path);
      if (!existsSync(path)) return save(viewer, path);
      ask(viewer, {
        label: `${path} exists. Replace it?`,
        example: "y or n, then Enter",
        submit: (answer) => (/^y(es)?$/i.test(answer) ? save(viewer, path) : viewer.say("Not saved.")),
      });
    },
  });
}
