import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { packagePath } from "../../src/program/package-root.js";

/** The command line as a program and its first arguments. */
export const COMMAND = process.env.KMEMCHECK_FROM_SOURCE
  ? [packagePath("node_modules/.bin/tsx"), "--tsconfig", packagePath("tsconfig.json"), packagePath("src/cli/main.ts")]
  : [process.execPath, packagePath("bin/kmemcheck.js")];

export function kmemcheck(args: string[], options = {}) {
  const [program, ...prefix] = COMMAND;
  const { status, stdout, stderr } = spawnSync(program, [...prefix, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** A folder that lasts for one test file. Call it at the top level. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), "kmemcheck-test-"));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  return {
    path,
    file: (name: string) => join(path, name),
    write(name: string, content: string | Uint8Array) {
      writeFileSync(join(path, name), content);
      return join(path, name);
    },
  };
}
