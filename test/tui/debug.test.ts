import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { COMMAND, kmemcheck, scratchFolder } from "../support/cli.js";
import { saveRun } from "./support/driver.js";
import { buildPty, KEYS, Pty, type PtyOptions } from "./support/pty.js";

const scratch = scratchFolder();
const STATUS = /event (\d+)\/(\d+)/;
let pty: string;

beforeAll(async () => {
  pty = buildPty(scratch.path);
  await saveRun(scratch.file("good.kmc"), "demo");
  await saveRun(scratch.file("stale.kmc"), "demo", { mode: 1, inject: ["skip-flush"] });
});

function start(args: string[], options: PtyOptions = {}) {
  const terminal = new Pty(pty, [...COMMAND, ...args], { cwd: scratch.path, ...options });
  onTestFinished(() => terminal.close());
  return terminal;
}

async function opened(args: string[], options: PtyOptions = {}) {
  const terminal = start(args, options);
  const [, position, length] = STATUS.exec(await terminal.shows(STATUS))?.map(Number) ?? [];
  return { terminal, position, length };
}

describe("kmemcheck debug, on a terminal", () => {
  it("opens the demo by default, also under CI=true, steps both ways and leaves with q", async () => {
    const { terminal, position } = await opened([], { env: { CI: "true" } });
    expect(await terminal.type(KEYS.right).shows(`event ${position + 1}/`)).toContain("[FAULT]");
    expect(await terminal.type(KEYS.left).shows(`event ${position}/`)).toContain("[RUNNING]");
    expect(await terminal.type("cy").shows("were allocated here")).toMatch(/►.*malloc/);
    expect(await terminal.type("q").exit()).toEqual({ status: 0, restored: true });
    expect(terminal.screen.trim()).toBe("");
  });

  it("loses none of a flood of keys, and never clears the screen to draw them", async () => {
    const { terminal, length } = await opened(["debug", "good.kmc"]);
    await terminal.type(KEYS.home + KEYS.right.repeat(500) + KEYS.left.repeat(123)).shows(`event 377/${length}`);
    await terminal.type(`g50%\r${KEYS.left}`).shows(`event ${Math.round(length / 2) - 1}/`);
    await terminal.type(KEYS.end).shows(`event ${length}/${length}`);
    expect(terminal.output.split("\x1b[2J")).toHaveLength(2);
  });

  it("opens at a report, and redraws for each new size", async () => {
    const { terminal } = await opened(["debug", "good.kmc", "--at", "report:1"]);
    const small = terminal.screen;
    expect(small).toContain("Report 1 of 1");
    await terminal.resize(160, 48).shows("Disassembly");
    expect(terminal.lines[45]).toMatch(STATUS);
    await terminal.resize(30, 6).shows(/^(.*\n){3}event \d+/);
    await terminal.resize(80, 24).shows(small);
  });

  it("saves the run as `run --save` would, asks before replacing a file, and loads another", async () => {
    const { terminal } = await opened(["debug", "demo", "--mode", "1"]);
    await terminal.type("vkept\r").shows("Saved the run as kept.kmc");
    kmemcheck(["run", "demo", "--mode", "1", "--save", scratch.file("expected.kmc")]);
    expect(readFileSync(scratch.file("kept.kmc"))).toEqual(readFileSync(scratch.file("expected.kmc")));
    await terminal.type("vgood\r").shows("good.kmc exists. Replace it?");
    await terminal.type("n\r").shows("Not saved.");

    scratch.write("broken.kmc", "not a snapshot");
    expect(await terminal.type("l").shows("Load a snapshot")).toMatch(/► broken\.kmc\n(.*\n)* +kept\.kmc/);
    await terminal.type(KEYS.enter).shows(/broken\.kmc.*snapshot/);
    await terminal.type("stale\r").shows("stale.kmc · 0 reports");
    await terminal.type("lkept\t").shows(/A {2}stale\.kmc .* B {2}kept\.kmc/);
  });

  it("shows two snapshots side by side, steps them together and jumps between differences", async () => {
    const { terminal, position } = await opened(["debug", "good.kmc", "stale.kmc"]);
    expect(terminal.screen).toMatch(/good\.kmc.*stale\.kmc(.*\n)*.*STALE(.*\n)*.*this is the first divergence/);
    const both = new RegExp(` ${position - 1}/\\d+ .* ${position - 1}/\\d+`);
    await terminal.type(KEYS.left).shows(both);
    await terminal.type("dd").shows("[FAULT]");
  });

  it("shows the progress of a long recording and a long search, and cancels each with Escape", async () => {
    const endless = scratch.write("endless.c", "int main(void)\n{\n\tfor (volatile int i = 0;; i++);\n}\n");
    const terminal = start(["debug", endless]);
    await terminal.shows(/Recording… \d{7,} events/);
    const [, position] = STATUS.exec(await terminal.type(KEYS.escape).shows("The recording was stopped")) ?? [];
    await terminal.type("/no such text\r").shows(/Searching… \d+%/);
    expect(await terminal.type(KEYS.escape).shows("Cancelled.")).toContain(`event ${position}/`);
    await terminal.type("e").shows("Searching…");
    expect(await terminal.type("q").exit()).toEqual({ status: 0, restored: true });
  });

  it("carries out the keys that were typed during a search", async () => {
    const counting = scratch.write("count.c", "int main(void)\n{\n\tfor (volatile int i = 0; i < 20000; i++);\n}\n");
    const { terminal, length } = await opened(["debug", counting]);
    await terminal.type(`/kernel.stop\r${KEYS.left.repeat(7)}`).shows(`event ${length - 7}/`);
  });

  it.each([
    ["Ctrl-C", (terminal: Pty) => terminal.type(`g${KEYS.ctrlC}`), 0],
    ["SIGTERM", (terminal: Pty) => terminal.signal("SIGTERM"), 143],
    ["SIGHUP", (terminal: Pty) => terminal.signal("SIGHUP"), 129],
  ])("restores the terminal after %s", async (_, end, status) => {
    const { terminal } = await opened(["debug", "good.kmc"]);
    expect(await end(terminal).exit()).toEqual({ status, restored: true });
  });

  it("restores the terminal after a crash, and leaves the error on it", async () => {
    const fault = scratch.write(
      "fault.cjs",
      'if (process.stdin.isTTY) process.stdout.on("resize", () => { throw "a fault"; });',
    );
    const { terminal } = await opened(["debug", "good.kmc"], { env: { NODE_OPTIONS: `--require "${fault}"` } });
    expect(await terminal.resize(100, 30).exit()).toEqual({ status: 1, restored: true });
    expect(terminal.screen).toContain("a fault");
  });

  it("ends when its terminal goes away", async () => {
    const { terminal } = await opened(["debug", "good.kmc"]);
    expect((await terminal.hangUp().exit()).status).toBe(129);
  });

  it.each([
    [["good.kmc", "--at", "report:2"], "there is no report 2"],
    [["missing.kmc"], "missing.kmc"],
    [["good.kmc", "--mode", "0"], "a finished run"],
    [["good.kmc", "main.c"], "not both"],
  ])("exits with status 2 for %j, and says why", async (args, message) => {
    const terminal = start(["debug", ...args], { columns: 160 });
    expect(await terminal.exit()).toEqual({ status: 2, restored: true });
    expect(terminal.screen).toContain(message);
  });
});

describe("kmemcheck debug, without a terminal", () => {
  it("exits with status 2, and points to log and show", () => {
    const { status, stdout, stderr } = kmemcheck(["debug", "demo"]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/needs a terminal.*kmemcheck log.*kmemcheck show/s);
  });
});
