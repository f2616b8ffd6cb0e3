import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../../../src/program/package-root.js";
import { CODE, PAGE_EDGE, SEQUENCE_SIZE, type Sequence, STATE_SIZE, textOf } from "./layout.js";

/** The host's processor and assembler. Both work in `folder`. */
export class Hardware {
  private readonly driver: string;

  constructor(private readonly folder: string) {
    this.driver = join(folder, "driver");
    execFileSync("gcc", ["-O1", "-fPIE", "-pie", "-o", this.driver, packagePath("test/machine/cpu/hardware/driver.c")]);
  }

  /** Each sequence is assembled at its own place, with its length in the last byte there. */
  assemble(sequences: readonly string[]): Sequence[] {
    const lines = sequences.map((text) => `8: ${text}\n9: .org 8b + ${SEQUENCE_SIZE - 1}; .byte 9b - 8b\n`);
    const input = `.set page_edge, . - ${CODE - PAGE_EDGE}\n${lines.join("")}`;
    const object = join(this.folder, "sequences.o");
    execFileSync("as", ["-o", object], { input });
    execFileSync("objcopy", ["-O", "binary", "-j", ".text", object]);
    const text = readFileSync(object);
    return sequences.map((assembly, index) => {
      const place = text.subarray(index * SEQUENCE_SIZE, (index + 1) * SEQUENCE_SIZE);
      return { assembly, code: place.subarray(0, place[SEQUENCE_SIZE - 1]) };
    });
  }

  /** For each sequence, what it makes of each state. */
  run(sequences: readonly Sequence[], states: readonly Buffer[]) {
    const counts = new Uint8Array(Uint32Array.of(sequences.length, states.length).buffer);
    const input = Buffer.concat([counts, textOf(sequences), ...states]);
    const output = execFileSync(this.driver, { input, maxBuffer: Number.POSITIVE_INFINITY });
    return sequences.map((_, sequence) =>
      states.map((_, state) =>
        output.subarray((sequence * states.length + state) * STATE_SIZE).subarray(0, STATE_SIZE),
      ),
    );
  }
}
