import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { flagsFor, headerFoldersFor } from "../../../src/program/compile/flags.js";
import { packagePath } from "../../../src/program/package-root.js";
import { hasTool, RUNS_X86_64 } from "../../support/host.js";
import { behavesLikeAModule, expectChecksToPass, expectOops, MODULES, SELF_CHECKING } from "./modules.js";

const sourceOf = (name: string) => join(MODULES, `${name}.c`);

describe("a module compiled against our headers", () => {
  behavesLikeAModule(sourceOf);

  it("can mark and query the shadow, and switch the mode", () => expectChecksToPass(sourceOf("annotations")));

  it("follows a deleted list entry's poison into an oops", () =>
    expectOops(sourceOf("faults"), "double-delete", /general protection/));

  it.each(SELF_CHECKING)("passes the checks of %s.c unoptimised too", (name) =>
    expectChecksToPass(sourceOf(name), { optimize: "0" }),
  );

  describe.runIf(hasTool("clang"))("by clang", () => {
    it.each(SELF_CHECKING)("passes the checks of %s.c", (name) => expectChecksToPass(sourceOf(name), { cc: "clang" }));
  });
});

describe.runIf(RUNS_X86_64)("each kernel header", () => {
  it("compiles by itself without a warning", () => {
    const root = packagePath("guest/kernel/include");
    const headers = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".h"));
    const folders = headerFoldersFor("kernel").map((folder) => `-I${packagePath("guest", folder)}`);
    const args = [...flagsFor("kernel"), ...folders, "-Wall", "-fsyntax-only", "-xc", ...headers];
    expect(spawnSync("gcc", args, { cwd: root, encoding: "utf8" })).toMatchObject({ status: 0, stderr: "" });
  });
});
