// Compares the simulated CPU with this host's, and prints the operands of each difference.
// Usage: tsx scripts/compare-cpu.ts [TRIALS [SEED [FAMILY...]]]. With no arguments it uses the recorded operands.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Family } from "../test/machine/cpu/hardware/forms.js";
import { makeStates } from "../test/machine/cpu/hardware/inputs.js";
import { Hardware } from "../test/machine/cpu/hardware/native.js";
import { FAMILIES, RECORDED_SEED, RECORDED_TRIALS } from "../test/machine/cpu/hardware/recording.js";
import { firstDifference, keepDefined } from "../test/machine/cpu/hardware/results.js";
import { Simulator } from "../test/machine/cpu/hardware/simulated.js";

/** Bounds the memory that the hardware's results take. */
const BATCH = 256;

const [trials = RECORDED_TRIALS, seed = RECORDED_SEED, ...names] = process.argv.slice(2);

function differencesIn(family: Family, hardware: Hardware): string[] {
  const sequences = hardware.assemble(family.sequences);
  const allStates = makeStates(family.kind, seed, Number(trials));
  const differences: (string | null)[] = [];
  for (let start = 0; start < allStates.length; start += BATCH) {
    const states = allStates.slice(start, start + BATCH);
    const expected = hardware.run(sequences, states);
    const simulator = new Simulator(sequences);
    for (const [index, sequence] of sequences.entries()) {
      const actual = keepDefined(
        sequence,
        states.map((state) => simulator.run(index, state)),
      );
      differences[index] ??= firstDifference(sequence, states, keepDefined(sequence, expected[index]), actual);
    }
  }
  return differences.filter((difference) => difference !== null);
}

const folder = mkdtempSync(join(tmpdir(), "kmemcheck-compare-"));
try {
  const hardware = new Hardware(folder);
  for (const family of FAMILIES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const differences = differencesIn(family, hardware);
    console.log(
      [`${family.name}: ${differences.length} of ${family.sequences.length} differ`, ...differences].join("\n"),
    );
    if (differences.length > 0) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
