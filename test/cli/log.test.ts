import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { COMMAND, kmemcheck } from "../support/cli.js";
import { recordedRuns } from "../support/recorded-runs.js";

const runs = recordedRuns();
const timeline = await runs.example("demo");
const demo = await runs.saved(timeline);

function events(...args) {
  return kmemcheck(["log", ...args, "--json"])
    .stdout.trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

describe("kmemcheck log", () => {
  it("prints one line an event, numbered from 1, without colour in a pipe", () => {
    const { status, stdout } = kmemcheck(["log", demo]);
    const lines = stdout.trimEnd().split("\n");
    expect([status, lines.map((line) => Number.parseInt(line, 10))]).toEqual([0, lines.map((_, i) => i + 1)]);
    expect(lines).toHaveLength(timeline.length);
    expect(stdout).toMatch(/pte\.change +kmemcheck_hide_addr +PTE of ffff88\w+: PRESENT cleared/);
    expect(stdout).not.toContain("\x1b");
  });

  it("selects types and families within a range", () => {
    const selected = events(demo, "--type", "tlb,cpu.trap", "--from", "report:1", "--to", "999999");
    expect(selected.slice(0, 4).map(({ type }) => type)).toEqual(["tlb.flush", "tlb.fill", "cpu.trap", "tlb.flush"]);
    expect(selected[0].index).toBeGreaterThan(timeline.summary.reports[0].event);
  });

  it("follows one address from its allocation to its free", () => {
    const types = events(demo, "--address", timeline.summary.reports[0].address).map(({ type }) => type);
    expect(types.filter((type) => /object|report|step/.test(type))).toEqual([
      "object.alloc",
      "kmemcheck.report",
      "cpu.step",
      "object.free",
    ]);
  });

  it("names a cache as it was called then, and escapes what a program wrote", async () => {
    const file = await runs.saved(
      runs.source(`#include <linux/module.h>
#include <linux/slab.h>
static int start(void) {
  kmem_cache_destroy(kmem_cache_create("first\\033[2J\\177\\302\\233", 8, 0, 0, NULL));
  kmem_cache_destroy(kmem_cache_create("second", 8, 0, 0, NULL));
  return 0;
}
module_init(start);
`),
    );
    const names = events(file, "--type", "cache.destroy").map(({ cacheName }) => cacheName);
    expect(names).toEqual([expect.stringMatching(/^first/), "second"]);
    const printed = kmemcheck(["log", file]).stdout + kmemcheck(["log", file, "--json"]).stdout;
    expect(printed.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });

  it("stops quietly when its reader goes", async () => {
    const file = await runs.saved(runs.source("int main(void) { for (;;); }", { maxSteps: 200_000 }));
    const child = spawn(COMMAND[0], [...COMMAND.slice(1), "log", file]);
    const errors = child.stderr.toArray();
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect([(await once(child, "close"))[0], await errors]).toEqual([0, []]);
  });

  it.each([
    [[demo, "--type", "tbl"], 'unknown event type "tbl"'],
    [[demo, "--from", "9", "--to", "3"], "--from 9 comes after --to 3"],
    [[runs.scratch.write("own.c", "int main(void) { return 0; }")], "is a program, not a snapshot"],
  ])("refuses %j", (args, message) => {
    expect(kmemcheck(["log", ...args])).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
