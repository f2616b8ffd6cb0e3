import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BUILDS, CSMITH_HEADERS, generate, nativeOutput, simulatedOutput } from "../../../scripts/csmith-case.js";
import { scratchFolder } from "../../support/cli.js";
import { hasTool, optional, RUNS_X86_64 } from "../../support/host.js";

/** One for each build. With Csmith 2.3 these give programs that are quick to compile and to run. */
const SEEDS = [3, 12, 28, 19, 24, 8, 31, 1, 7, 23];

const scratch = scratchFolder();

describe.runIf(RUNS_X86_64 && optional("Csmith", existsSync(CSMITH_HEADERS)) && hasTool("clang"))("Csmith", () => {
  test.each(BUILDS.map((build, i) => ({ ...build, seed: SEEDS[i] })))(
    "program $seed prints its native checksum from $cc -O$optimize",
    async ({ seed, ...build }) => {
      const source = generate(seed, scratch.path);
      const expected = nativeOutput(source);
      expect(expected).toMatch(/^checksum = [0-9A-F]+\n$/);
      expect(await simulatedOutput(source, build)).toBe(expected);
    },
  );
});
