import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { checkSavePath } from "../../timeline/save.js";
import { ask } from "./prompt.js";
import type { Session } from "./session.js";

export const SNAPSHOT_ENDING = ".kmc";

/** No shell has seen a path that is typed here. */
export function expandHome(path: string): string {
  return path.startsWith("~/") ? join(homedir(), path.slice(2)) : path;
}

async function save(session: Session, path: string): Promise<void> {
  await session.jobs.wait(`Saving ${path}`, session.run.timeline.save(path));
  session.say(`Saved the run as ${path}.`);
}

export function askSave(session: Session): void {
  const unsaid = basename(session.run.name).replace(/\.\w+$/, "");
  ask(session, {
    label: "Save as",
    example: unsaid + SNAPSHOT_ENDING,
    submit: async (text) => {
      const given = expandHome(text || unsaid);
      const path = /\.\w+$|\/$/.test(given) ? given : given + SNAPSHOT_ENDING;
      checkSavePath(path);
      if (!existsSync(path)) return save(session, path);
      ask(session, {
        label: `${path} exists. Replace it?`,
        example: "y or n, then Enter",
        submit: (answer) => (/^y(es)?$/i.test(answer) ? save(session, path) : session.say("Not saved.")),
      });
    },
  });
}
