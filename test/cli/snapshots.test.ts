import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { prepareRun } from "../../src/cli/prepare.js";
import { exampleNames } from "../../src/program/examples.js";
import { packagePath } from "../../src/program/package-root.js";
import { rerun } from "../../src/run/verify.js";
import { openSnapshot } from "../../src/timeline/timeline.js";
import { kmemcheck, scratchFolder } from "../support/cli.js";

const scratch = scratchFolder();

describe("the shipped snapshots, which npm run snapshots regenerates", () => {
  it("are one for each example", () => {
    expect(readdirSync(packagePath("snapshots")).sort()).toEqual(
      exampleNames()
        .map((name) => `${name}.kmc`)
        .sort(),
    );
  });

  // Contents are compared and not bytes, which may change with Node's compressor.
  it.each(exampleNames())("hold today's %s, and verify", async (name) => {
    const { run } = await prepareRun([name], { args: [] });
    const timeline = openSnapshot(packagePath("snapshots", `${name}.kmc`));
    const plain = (value) =>
      JSON.stringify(value, (_, part) => (part instanceof Uint8Array ? [...part] : (part?.data ?? part)));
    expect(JSON.parse(plain(timeline.image))).toEqual(JSON.parse(plain(run.image)));
    expect(timeline.options).toEqual(run.options);
    timeline.checkIntegrity();
    expect(rerun(timeline, () => {})).toMatchObject({ mismatch: null, sameSummary: true });
    timeline.close();
  });

  it("open by name from any folder", () => {
    const { status, stdout } = kmemcheck(["diff", "use-after-free", "use-after-free-fixed"], { cwd: scratch.path });
    expect([status, stdout]).toEqual([1, expect.stringContaining("only in A: 32-bit read from freed memory")]);
  });
});
