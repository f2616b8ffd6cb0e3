import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../src/program/package-root.js";
import { scratchFolder } from "../support/cli.js";

const scratch = scratchFolder();

function npm(cwd, ...args) {
  execFileSync("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], { cwd, stdio: "pipe" });
}

/** Packs a clone, because packing rebuilds `dist` under the other tests. */
function tarball() {
  const clone = scratch.file("clone");
  execFileSync("git", ["clone", "--quiet", packagePath(), clone]);
  npm(clone, "ci", "--ignore-scripts");
  npm(clone, "pack", "--pack-destination", scratch.path);
  return scratch.file(readdirSync(scratch.path).find((name) => name.endsWith(".tgz")));
}

const CONSUMER = `import * as library from "kmemcheck-sim";
export const exported: readonly (keyof typeof library)[] = ["run", "openSnapshot", "diff"];
`;

// These install the last commit, and need the package registry, so only the full suite runs them.
describe.runIf(process.env.KMEMCHECK_TEST_ALL)("installed outside the checkout", () => {
  it.each([
    ["tarball", tarball],
    ["git URL", () => `git+${pathToFileURL(packagePath())}`],
  ])(
    "from a %s, it runs the demo and a user's file, and imports with its types",
    { timeout: 600_000 },
    (name, source) => {
      const cwd = scratch.file(`from ${name}`);
      mkdirSync(cwd);
      writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
      writeFileSync(join(cwd, "own.c"), "#include <stdlib.h>\nint main(void) { return *(int *)malloc(4); }\n");
      writeFileSync(join(cwd, "consumer.ts"), CONSUMER);
      npm(cwd, "install", source());
      const start = (program, ...args) => spawnSync(program, args, { cwd, encoding: "utf8" });
      const bin = join(cwd, "node_modules/.bin/kmemcheck");

      expect(start(bin)).toMatchObject({ status: 0, stdout: expect.stringContaining("Caught 32-bit read") });
      expect(start(bin, "run", "own.c")).toMatchObject({ status: 1, stdout: expect.stringContaining("own.c:2") });
      expect(
        start(packagePath("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "consumer.ts").stdout,
      ).toBe("");
      expect(start(process.execPath, "consumer.js")).toMatchObject({ status: 0, stderr: "" });
    },
  );
});
