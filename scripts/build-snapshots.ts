// Records each example with its own options into snapshots/, or into the folder that is given.
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { prepareRun } from "../src/cli/prepare.js";
import { exampleNames } from "../src/program/examples.js";
import { packagePath } from "../src/program/package-root.js";
import { record } from "../src/run/record.js";

const folder = resolve(process.argv[2] ?? packagePath("snapshots"));
const names = exampleNames();
mkdirSync(folder, { recursive: true });

for (const name of names) {
  const { run } = await prepareRun([name], { args: [] });
  const timeline = await record(run);
  await timeline.save(join(folder, `${name}.kmc`));
  console.log(`${name}.kmc: ${timeline.length} events`);
  timeline.close();
}

if (process.argv[2] === undefined) {
  const orphans = readdirSync(folder).filter((file) => file.endsWith(".kmc") && !names.includes(file.slice(0, -4)));
  for (const file of orphans) rmSync(join(folder, file));
}
