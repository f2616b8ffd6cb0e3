import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { packagePath } from "../../../../src/program/package-root.js";

export const PROGRAMS = ["integers", "floats", "loops"];

/** The builds whose objects are recorded, for hosts that cannot compile for x86-64. */
export const RECORDED_BUILDS = [
  { name: "gcc-O0", cc: "gcc", flags: ["-O0"] },
  { name: "gcc-O3-v2", cc: "gcc", flags: ["-O3", "-march=x86-64-v2"] },
  { name: "clang-O2", cc: "clang", flags: ["-O2"] },
  { name: "clang-O3-v2-bmi", cc: "clang", flags: ["-O3", "-march=x86-64-v2", "-mbmi", "-mbmi2", "-mlzcnt", "-mmovbe"] },
];

export function sourceOf(program: string) {
  return packagePath("test/machine/cpu/programs", `${program}.c`);
}

/** What a source or an object prints on this host. */
export function runNatively(file: string, folder: string) {
  const executable = join(folder, "program");
  execFileSync("gcc", ["-fno-builtin", "-no-pie", "-o", executable, file]);
  return execFileSync(executable, { encoding: "utf8" });
}
