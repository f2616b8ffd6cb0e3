import { describe, expect, it } from "vitest";
import { listExamples } from "../../src/program/examples.js";
import { loadProgram } from "../../src/program/load.js";
import { Run } from "../../src/run/run.js";
import { resolveSettings } from "../../src/run/settings.js";
import { parseConsole } from "../conformance/check.mjs";
import { kmemcheck } from "../support/cli.js";

function run(name: string, options = listExamples().find((example) => example.name === name)?.args ?? []) {
  const { status, stdout } = kmemcheck(["run", name, ...options]);
  return { status, stdout, ...parseConsole(stdout) };
}

const shadowOf = (start: string, rest: string) => start.padEnd(32, rest);

describe("the examples", () => {
  it("each begin with a one-sentence summary", () => {
    for (const { summary } of listExamples()) expect(summary).toMatch(/^[A-Z].*\.$/);
  });

  it.each(["demo", "uninit-read"])("%s reads the field after the one that it wrote", (name) => {
    expect(run(name).reports).toMatchObject([{ bits: 32, offset: 4, shadow: shadowOf("iiii", "u") }]);
  });

  it("use-after-free prints the same as its fix, and only it is reported", () => {
    const [broken, fixed] = [run("use-after-free"), run("use-after-free-fixed")];
    expect(broken.reports).toMatchObject([{ state: "freed", function: "submit" }]);
    expect(broken.stdout).toContain("sent 512 bytes");
    expect(fixed).toMatchObject({ status: 0, stdout: expect.stringContaining("sent 512 bytes") });
  });

  it("copy-shadow is reported in the zeroed destination, not at the copy", () => {
    const { reports } = run("copy-shadow");
    expect(reports).toMatchObject([{ offset: 4, shadow: shadowOf("iiiiuuuu", "i"), function: "settings_init" }]);
  });

  it("bitfield has one false alarm, which either remedy removes", () => {
    const { reports, stdout } = run("bitfield");
    expect(reports).toMatchObject([{ bits: 8, function: "mark_urgent" }]);
    expect(stdout).toMatch(/without it\nWARNING/);
    expect(run("bitfield", ["--mode", "1", "--config", "KMEMCHECK_BITOPS_OK=y"]).status).toBe(0);
  });

  it("second-fault faults while a page is shown, and completes its copy with no report", async () => {
    const machine = new Run((await loadProgram(["second-fault"])).image, resolveSettings({ mode: 1 }));
    const balances: number[] = [];
    machine.events.subscribe(({ type }) => type === "cpu.fault" && balances.push(machine.state.kmemcheck.balance));
    await machine.complete();
    // The write, the copy's source, its destination, and the source again.
    expect(balances).toEqual([0, 0, 1, 0]);
    expect(run("second-fault")).toMatchObject({ status: 0, stdout: expect.stringContaining("copied 99") });
  });

  it("queue-overflow prints four reports once interrupts are on, and loses two", () => {
    const { reports, lost, stdout } = run("queue-overflow");
    expect([reports.length, lost]).toEqual([4, 2]);
    expect(stdout.indexOf("nothing is reported yet")).toBeLessThan(stdout.indexOf("WARNING"));
  });

  it("missing-flush is reported only while the flush is in place", () => {
    expect(run("missing-flush").reports).toEqual([]);
    expect(run("missing-flush", ["--mode", "1"]).reports).toMatchObject([{ offset: 4 }]);
  });

  it("memory-map is reported only for the read through the direct map", () => {
    const { reports, stdout } = run("memory-map");
    expect(reports).toHaveLength(1);
    expect(stdout).toMatch(/control c0ffee, status 0\nthrough the fixmap: \d+\nallocated in mode 0: \d+\nWARNING/);
  });

  it("double-free stops the machine", () => {
    expect(run("double-free")).toMatchObject({ status: 3, stdout: expect.stringContaining("double free") });
  });

  it("leak has its names listed under the line that copied them", () => {
    expect(run("leak")).toMatchObject({ status: 1, stdout: expect.stringContaining("leak.c:22") });
  });
});
