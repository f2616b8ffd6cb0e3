import { readFileSync } from "node:fs";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import type { MachineEvent } from "../../src/events/event.js";
import { R8, RBX } from "../../src/events/registers.js";
import { DebugInfo } from "../../src/program/debug-info.js";
import { SymbolTable } from "../../src/program/symbols.js";
import { callDepth } from "../../src/reducers/cpu.js";
import { peekShadow } from "../../src/reducers/frames.js";
import { pteOf } from "../../src/reducers/page-tables.js";
import { reduce } from "../../src/reducers/reduce.js";
import { initialState, type MachineState } from "../../src/reducers/state.js";
import { objectLife, outOfFunction, shadowOrigin } from "../../src/timeline/history.js";
import * as queries from "../../src/timeline/queries.js";
import { type ChangeQuery, complete, find, type Query } from "../../src/timeline/search.js";
import type { Timeline } from "../../src/timeline/timeline.js";
import { recordProgram, TOUR } from "./runs.js";

let timeline: Timeline;
let events: MachineEvent[];
let debug: DebugInfo;
/** The addresses that the two reports read: a field of the copy, and the original after its free. */
let copied: number;
let original: number;

beforeAll(async () => {
  ({ timeline, events } = await recordProgram(TOUR));
  debug = new DebugInfo(timeline.image);
  [copied, original] = events.flatMap((event) =>
    event.type === "kmemcheck.report" && event.report.read ? [event.report.read.address] : [],
  );
});

function lineOf(text: string) {
  return (
    readFileSync(TOUR, "utf8")
      .split("\n")
      .findIndex((line) => line.includes(text)) + 1
  );
}

function eventsWhere(test: (event: MachineEvent, index: number) => boolean) {
  return events.flatMap((event, i) => (test(event, i + 1) ? [i + 1] : []));
}

/** A value at each position, by folding from the start. */
function valuesOf<Value>(value: (state: MachineState) => Value) {
  const state = initialState();
  const values = [value(state)];
  for (const event of events) {
    reduce(state, event);
    values.push(value(state));
  }
  return values;
}

function changesOf(value: (state: MachineState) => unknown) {
  const values = valuesOf(value);
  return eventsWhere((_, index) => values[index] !== values[index - 1]);
}

function startsNear(matches: readonly number[]) {
  const near = fc
    .tuple(fc.nat(matches.length - 1), fc.constantFrom(-513, -1, 0, 1, 513))
    .map(([i, by]) => matches[i] + by);
  const positions = fc.sample(fc.noBias(fc.oneof(fc.nat(timeline.length), near)), { seed: 11, numRuns: 6 });
  return [0, timeline.length, ...positions.filter((position) => position >= 0 && position <= timeline.length)];
}

function expectToFind(query: Query | ChangeQuery, matches: readonly number[]) {
  expect(matches.length).toBeGreaterThan(0);
  for (const from of startsNear(matches)) {
    expect(complete(find(timeline, from, "forward", query))).toBe(matches.find((index) => index > from) ?? null);
    expect(complete(find(timeline, from, "backward", query))).toBe(matches.findLast((index) => index < from) ?? null);
  }
}

describe("a search, either way, agrees with looking at every event", () => {
  it.each([
    ["a rare type", () => queries.ofType("cache.destroy", "region.request")],
    ["an instruction", () => queries.INSTRUCTION],
    ["a page fault or a report", () => queries.anyOf(queries.PAGE_FAULTS, queries.REPORT)],
    ["a source line", () => queries.newLine(timeline.image, debug)],
    ["a breakpoint", () => queries.entering(debug.rangesOfFunction("visit_the_kernel"))],
    ["an access", () => queries.accessing(original, 8)],
    ["any mention of an address", () => queries.concerning(copied)],
  ])("for %s", (_, make) => {
    const query = make();
    expectToFind(query, eventsWhere(query.event));
  });

  it("for a write to one byte of a variable", () => {
    const total = new SymbolTable(timeline.image).named("total")?.address ?? 0;
    const writes = eventsWhere(
      (event) =>
        (event.type === "cpu.step" && event.store?.address === total) ||
        (event.type === "memory.clear" && event.address <= total && total < event.address + event.size),
    );
    expectToFind(queries.writing(total + 7), writes);
  });

  it.each([RBX, R8])("for a change of register %i", (slot) => {
    const changes = changesOf(({ cpu }) => `${cpu.registers[2 * slot]} ${cpu.registers[2 * slot + 1]}`);
    expectToFind(queries.registerChange(slot), changes);
  });

  it("for a change of the flags", () => {
    expectToFind(
      queries.registerChange("flags"),
      changesOf(({ cpu }) => cpu.flags),
    );
  });

  it("for a change of a shadow byte", () => {
    expectToFind(
      queries.shadowChange(copied),
      changesOf((state) => peekShadow(state, copied)),
    );
  });

  it("for a change of a PTE", () => {
    const booted = eventsWhere((event) => event.type === "cpu.resume")[0];
    const query = queries.pteChange(original);
    const changes = changesOf((state) => pteOf(state, original)).filter((index) => index > booted);
    expect([...timeline.events({ from: booted, query })].map(({ index }) => index)).toEqual(changes);
  });

  it("for the way out of a function", () => {
    const depths = valuesOf(({ cpu }) => callDepth(cpu));
    for (const from of startsNear(changesOf(({ cpu }) => callDepth(cpu)))) {
      const after = depths.findIndex((depth, position) => position > from && depth < depths[from]);
      const before = depths.findLastIndex((depth, position) => position < from && depth < depths[from]);
      expect(complete(outOfFunction(timeline, from, "forward")) ?? -1).toBe(after);
      expect(complete(outOfFunction(timeline, from, "backward")) ?? -1).toBe(before);
    }
  });
});

describe("a search", () => {
  it("skips the chunks that cannot match", () => {
    let tested = 0;
    const counting: Query = {
      ...queries.REPORT,
      event: (event, index) => ++tested > 0 && queries.REPORT.event(event, index),
    };
    const found = complete(find(timeline, 0, "forward", counting)) ?? 0;
    expect(tested).toBeLessThan(found - timeline.archive.chunks[1].end);
  });

  it("reports its progress between slices", () => {
    const positions = [...find(timeline, timeline.length, "backward", { event: () => false })];
    expect(positions.length).toBeGreaterThan(timeline.length / 10_000);
    expect(positions).toEqual(positions.toSorted((a, b) => b - a));
  });

  it("stops at a function's breakpoint once for each call, and not when a callee returns", () => {
    const query = queries.entering(debug.rangesOfFunction("descend"));
    expect([...timeline.events({ query })]).toHaveLength(7);
  });

  it("steps by line over a library routine", () => {
    const call = lineOf("kmemdup(");
    const query = queries.newLine(timeline.image, debug);
    const lines = [...timeline.events({ query })].map(
      ({ event }) => event.type === "cpu.step" && debug.placeOf(event.next).line,
    );
    expect(lines).toContain(call);
    expect(lines.some((line, i) => line === call && lines[i + 1] === call)).toBe(false);
  });
});

describe("the history of a byte", () => {
  it("leads from a report through the copy to the allocation", () => {
    const [report] = timeline.summary.reports;
    const copy = complete(shadowOrigin(timeline, copied, report.event));
    expect(copy).toMatchObject({ kind: "copy", source: original + 4 });
    const source = complete(shadowOrigin(timeline, original + 4, (copy?.index ?? 0) - 1));
    expect(source).toMatchObject({ kind: "allocation", source: null });
  });

  it("leads from a use after free to the free", () => {
    expect(complete(shadowOrigin(timeline, original, timeline.summary.reports[1].event))?.kind).toBe("free");
  });

  it("is unknown for memory that is not tracked", () => {
    expect(complete(shadowOrigin(timeline, timeline.image.entry, timeline.length))).toBeNull();
  });

  it("spans an object's life from any moment in it", () => {
    const [from, to] = eventsWhere(
      (event) => event.type.startsWith("object.") && "address" in event && event.address === original,
    );
    for (const position of [from, 200_000, timeline.length]) {
      expect(complete(objectLife(timeline, original + 4, position))).toMatchObject({ from, to, freed: true });
    }
    expect(complete(objectLife(timeline, copied, timeline.length))).toMatchObject({
      to: timeline.length,
      freed: false,
    });
    expect(complete(objectLife(timeline, original, 0))).toBeNull();
  });
});
