import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { type CompileOptions, loadProgram } from "../../../src/program/load.js";
import { consoleText } from "../../../src/reducers/kernel.js";
import { Run } from "../../../src/run/run.js";
import { resolveSettings } from "../../../src/run/settings.js";
import { scratchFolder } from "../../support/cli.js";
import { hasTool, RUNS_X86_64 } from "../../support/host.js";
import { PROGRAMS, RECORDED_BUILDS, runNatively, sourceOf } from "./hardware/programs.js";
import { recordedPath } from "./hardware/recording.js";

const scratch = scratchFolder();

async function simulate(file: string, options: CompileOptions = {}) {
  const run = new Run((await loadProgram([file], options)).image, resolveSettings({ mode: 1 }));
  await run.complete();
  return consoleText(run.state.console).replace("kmemcheck: Initialized\n", "");
}

describe.each(PROGRAMS)("%s.c prints what it printed on the hardware", (program) => {
  const expected = readFileSync(recordedPath(`${program}.txt`), "utf8");

  test.each(RECORDED_BUILDS)("as recorded from $cc $flags", async ({ name }) => {
    expect(await simulate(recordedPath(`${program}.${name}.o`))).toBe(expected);
  });

  test.runIf(RUNS_X86_64)("on this host's processor", () => {
    expect(runNatively(sourceOf(program), scratch.path)).toBe(expected);
  });

  for (const cc of ["gcc", "clang"]) {
    describe.runIf(RUNS_X86_64 && hasTool(cc))(`from ${cc}`, () => {
      test.concurrent.each(["0", "1", "2", "3", "s"])("at -O%s", async (optimize) => {
        expect(await simulate(sourceOf(program), { cc, optimize })).toBe(expected);
      });
    });
  }
});
