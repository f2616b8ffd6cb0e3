import { listExamples } from "../program/examples.js";
import { printJson } from "./output.js";

export async function examples(flags: { json?: boolean }): Promise<number> {
  const all = listExamples();
  if (flags.json) printJson(all);
  else {
    const width = Math.max(...all.map(({ name }) => name.length));
    process.stdout.write(all.map(({ name, summary }) => `${name.padEnd(width)}  ${summary}\n`).join(""));
    process.stderr.write("\nTry one with `kmemcheck run NAME` or `kmemcheck debug NAME`.\n");
  }
  return 0;
}
