import { readFileSync, writeFileSync } from "node:fs";
import { packagePath } from "../../../../src/program/package-root.js";
import type { Family } from "./forms.js";
import { makeStates } from "./inputs.js";
import { INTEGER_FAMILIES } from "./integer-families.js";
import type { Sequence } from "./layout.js";
import { VECTOR_FAMILIES } from "./vector-families.js";

export const FAMILIES = [...INTEGER_FAMILIES, ...VECTOR_FAMILIES];

export const RECORDED_SEED = "recorded";
export const RECORDED_TRIALS = 96;

/** A sequence, with a digest of what the hardware made of `recordedStates`. */
export interface Recorded extends Sequence {
  readonly digest: string;
}

const states = new Map<string, Buffer[]>();

export function recordedStates({ kind }: Family) {
  if (!states.has(kind)) states.set(kind, makeStates(kind, RECORDED_SEED, RECORDED_TRIALS));
  return states.get(kind) as Buffer[];
}

export function recordedPath(name: string) {
  return packagePath("test/machine/cpu/recorded", name);
}

export function readRecording({ name }: Family): Recorded[] {
  const lines = readFileSync(recordedPath(`${name}.tsv`), "utf8")
    .trimEnd()
    .split("\n");
  return lines
    .map((line) => line.split("\t"))
    .map(([digest, code, assembly]) => ({ digest, code: Buffer.from(code, "hex"), assembly }));
}

export function writeRecording({ name }: Family, sequences: readonly Recorded[]) {
  const lines = sequences.map(({ digest, code, assembly }) => `${digest}\t${code.toString("hex")}\t${assembly}\n`);
  writeFileSync(recordedPath(`${name}.tsv`), lines.join(""));
}
