import { beforeAll, describe, expect, it, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { Driver, saveRun } from "./support/driver.js";

const PROGRAM = `#include <stdlib.h>
#include <string.h>

int total;

static void add(int amount)
{
	total += amount;
}

int main(void)
{
	int *first = malloc(8);
	int *second = calloc(2, 4);
	int *third = calloc(2, 4);

	first[0] = 1;
	memcpy(second, first, 8);
	memcpy(third, second, 8);
	add(third[1]);
	free(first);
	add(first[0]);
	return 0;
}
`;

const scratch = scratchFolder();
const run = scratch.file("moves.kmc");

beforeAll(() => saveRun(run, scratch.write("moves.c", PROGRAM)).then(() => {}));

/** The source lines that some keys stop at, one after the other. */
async function linesAfter(driver: Driver, keys: string) {
  const lines: (string | undefined)[] = [];
  for (const key of keys) {
    await driver.press(key);
    lines.push(driver.source);
  }
  return lines;
}

describe("moving", () => {
  it("opens at the program's first line, and reaches boot with Home", async () => {
    const driver = await Driver.open([run]);
    expect(driver.viewer.moment.place).toMatchObject({ function: "main" });
    await driver.press("home", "left");
    expect([driver.position, driver.notice]).toEqual([0, "This is the start of the run."]);
    await driver.press("end", "right");
    expect([driver.event.type, driver.notice]).toEqual(["kernel.stop", "This is the end of the run."]);
  });

  it("goes by instruction, over the events of a cycle, and back", async () => {
    const driver = await Driver.open([run]);
    await driver.press("f", "left");
    const { position } = driver;
    const { instructions } = driver.viewer.moment.state.cpu;
    await driver.press("s", "s", "s");
    expect(driver.viewer.moment.state.cpu.instructions).toBe(instructions + 3);
    await driver.press("S", "S", "S");
    expect(driver.position).toBe(position);
  });

  it("goes by source line both ways", async () => {
    const driver = await Driver.open([run]);
    const lines = ["int *first = malloc(8);", "int *second = calloc(2, 4);", "int *third = calloc(2, 4);"];
    expect(await linesAfter(driver, "nnnNN")).toEqual([...lines, lines[1], lines[0]]);
  });

  it("goes by page fault both ways", async () => {
    const driver = await Driver.open([run]);
    const faults = [...driver.viewer.run.timeline.events({ types: ["cpu.fault"] })].map(({ index }) => index);
    await driver.press("f", "f", "f", "F");
    expect(driver.position).toBe(faults[1]);
  });

  it("lands on the events that queue the reports, and stays put after the last", async () => {
    const driver = await Driver.open([run]);
    expect(await linesAfter(driver, "ccc")).toEqual(["add(third[1]);", "add(first[0]);", "add(first[0]);"]);
    expect([driver.event.type, driver.notice]).toEqual(["kmemcheck.report", "No later report."]);
    await driver.press("C");
    expect(driver.position).toBe(driver.viewer.run.timeline.summary.reports[0].event);
  });

  it.each([
    ["100", () => 100],
    ["50%", (length: number) => Math.round(length / 2)],
    ["end", (length: number) => length],
  ])("goes to %s", async (text, expected) => {
    const driver = await Driver.open([run]);
    await driver.answer("g", text);
    expect(driver.position).toBe(expected(driver.viewer.run.timeline.length));
  });

  it("lets a prompt be corrected or left", async () => {
    const driver = await Driver.open([run]);
    await driver.press("g", "1", "q", "backspace", "2", "enter", "g", "5", "escape");
    expect(driver.position).toBe(12);
  });

  it.each([
    ["g", "99999999", /out of range/],
    ["b", "nowhere", /no function "nowhere"/],
    ["b", "other.c:3", /no file "other.c"/],
    ["b", "900", /no code at moves.c:900/],
    ["w", "zebra", /not an address/],
    ["w", "total 0", /1 to \d+ bytes/],
    ["a", "8000000000000000", /not an address/],
  ])("names what is wrong with %s %s, and stays put", async (key, text, message) => {
    const driver = await Driver.open([run]);
    const { position } = driver;
    await driver.answer(key, text);
    expect(driver.screen()).toMatch(message);
    expect(driver.position).toBe(position);
  });

  it("stops at a function's breakpoint both ways, and leaves the function both ways", async () => {
    const driver = await Driver.open([run]);
    await driver.answer("b", "add");
    await driver.press("r", "c");
    expect([driver.viewer.moment.place.function, driver.notice]).toEqual(["add", "Stopped at the breakpoint on add."]);
    const entered = driver.position;
    expect(await linesAfter(driver, "oC")).toEqual(["free(first);", "{"]);
    expect(driver.position).toBe(entered);
    expect(await linesAfter(driver, "O")).toEqual(["add(third[1]);"]);
  });

  it("moves a breakpoint from a blank line to the next code, and removes it when it is set again", async () => {
    const driver = await Driver.open([run]);
    await driver.answer("b", "moves.c:16");
    expect(await linesAfter(driver, "c")).toEqual(["first[0] = 1;"]);
    expect(driver.screen()).toMatch(/●17 ►/);
    await driver.answer("b", "");
    expect(driver.viewer.scene.stops).toEqual([]);
  });

  it("stops where a watched address is written, going back", async () => {
    const driver = await Driver.open([run]);
    await driver.answer("w", "total 4");
    await driver.press("end", "C");
    const total = driver.viewer.run.program.symbols.named("total")?.address;
    expect(driver.event).toMatchObject({ type: "cpu.step", store: { address: total, size: 4 } });
  });

  it("watches the bytes in play when no address is typed, and stops at their free", async () => {
    const driver = await Driver.open([run], { at: "report:2" });
    await driver.answer("w", "");
    expect(await linesAfter(driver, "C")).toEqual(["free(first);"]);
  });

  it("searches the events' text both ways, whatever the case", async () => {
    const driver = await Driver.open([run]);
    await driver.answer("/", "OBJECT.alloc");
    expect(await linesAfter(driver, "eeE")).toEqual(
      ["second", "third", "second"].map((name) => `int *${name} = calloc(2, 4);`),
    );
    await driver.answer("\\", "kmemcheck_selftest");
    expect(driver.event.type).toBe("kmemcheck.selftest");
  });

  it("jumps between bookmarks", async () => {
    const driver = await Driver.open([run], { at: "200" });
    await driver.press("m", "g", "5", "0", "enter", "m", "end", "J", "J");
    expect(driver.position).toBe(50);
    await driver.press("m", "home", "j");
    expect(driver.position).toBe(200);
  });

  it("plays by itself in either direction, and pauses at a report", async () => {
    const driver = await Driver.open([run], { at: "report:1" });
    const report = driver.position;
    for (const [away, play] of [
      ["left", "p"],
      ["right", "P"],
    ]) {
      await driver.press(away, away, away, ..."++++", play);
      await vi.waitFor(() => expect(driver.viewer.scene.playing).toBeNull(), { timeout: 60_000 });
      expect(driver.position).toBe(report);
    }
  });
});

describe("from a report to its cause", () => {
  it("goes back through each copy to the allocation, and returns a jump at a time", async () => {
    const driver = await Driver.open([run]);
    const trail = [
      "add(third[1]);",
      "memcpy(third, second, 8);",
      "memcpy(second, first, 8);",
      "int *first = malloc(8);",
    ];
    expect(await linesAfter(driver, "cyyy")).toEqual(trail);
    expect(driver.screen()).toContain("were allocated here, at moves.c:13");
    expect(await linesAfter(driver, "yYYY")).toEqual(trail.toReversed());
    expect(driver.event.type).toBe("kmemcheck.report");
  });

  it("goes to the free, then to the allocation, and returns to the report in one key", async () => {
    const driver = await Driver.open([run], { at: "report:2" });
    const report = driver.position;
    expect(await linesAfter(driver, "yy")).toEqual(["free(first);", "int *first = malloc(8);"]);
    await driver.press("right", "backspace");
    expect(driver.position).toBe(report);
  });

  it("looks past kmemcheck's own marking of the bytes that it reported", async () => {
    const driver = await Driver.open([run], { at: "report:2" });
    await driver.answer("/", "WARNING");
    expect(await linesAfter(driver, "y")).toEqual(["free(first);"]);
  });

  it.each([0, 1] as const)("goes from a double free to the first free in mode %i", async (mode) => {
    const source =
      "#include <stdlib.h>\nint main(void)\n{\n\tchar *p = malloc(4);\n\tfree(p); // once\n\tfree(p); // twice\n}\n";
    const driver = await Driver.open([
      await saveRun(scratch.file("twice.kmc"), scratch.write("twice.c", source), { mode }),
    ]);
    expect(await linesAfter(driver, "cy")).toEqual(["free(p); // twice", "free(p); // once"]);
  });
});
