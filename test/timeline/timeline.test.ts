import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { applyPatches } from "immer";
import { beforeAll, describe, expect, it } from "vitest";
import { EVENT_TYPES } from "../../src/events/event.js";
import { InputError } from "../../src/events/input-error.js";
import { advance } from "../../src/reducers/publish.js";
import { Run } from "../../src/run/run.js";
import { parsePosition } from "../../src/timeline/position.js";
import { Recorder } from "../../src/timeline/recorder.js";
import { openSnapshot, type Timeline } from "../../src/timeline/timeline.js";
import { kmemcheck, scratchFolder } from "../support/cli.js";
import { fingerprint, foldTo, recordEvents, recordProgram, TOUR } from "./runs.js";

const scratch = scratchFolder();
let tour: Awaited<ReturnType<typeof recordProgram>>;
let opened: Timeline;

beforeAll(async () => {
  tour = await recordProgram(TOUR);
  await tour.timeline.save(scratch.file("tour.kmc"));
  opened = openSnapshot(scratch.file("tour.kmc"));
});

/** Jumps anywhere, or to the edge of a chunk or a window, each followed by a few small steps either way. */
function seeks({ length, archive }: Timeline) {
  const edges = archive.chunks.flatMap(({ start, end }) => [start, start + 1024, end]);
  const jump = fc.oneof(fc.noBias(fc.nat(length)), fc.constantFrom(...edges));
  const moves = fc.array(fc.constantFrom(-1, -1, 1, 1, 0, -700, 1500), { maxLength: 4 });
  return fc.tuple(jump, moves).map(([start, steps]) => {
    const positions = [Math.min(start, length)];
    for (const step of steps) positions.push(Math.min(Math.max(positions[positions.length - 1] + step, 0), length));
    return positions;
  });
}

describe.each([
  ["a recording", () => tour.timeline, 1],
  ["an opened snapshot", () => opened, 2],
])("%s", (_, subject, seed) => {
  it("has the run's program, options, summary and counts", () => {
    const timeline = subject();
    expect(timeline.archive.chunks.length).toBeGreaterThan(2);
    expect(timeline.length).toBe(tour.events.length);
    expect(timeline.options).toEqual(tour.run.options);
    expect(timeline.summary).toEqual(tour.run.summary());
    const asArrays = (_: string, value: unknown) => (value instanceof Uint8Array ? [...value] : value);
    const plain = (value: unknown) => JSON.parse(JSON.stringify(structuredClone(value), asArrays));
    expect(plain(timeline.image)).toEqual(plain(tour.run.image));
    for (const type of EVENT_TYPES) {
      expect(timeline.counts[type]).toBe(tour.events.filter((event) => event.type === type).length);
    }
  });

  it("gives the fold from the start after any sequence of seeks", () => {
    const timeline = subject();
    const positions = fc.sample(seeks(timeline), { seed, numRuns: 16 }).flat();
    const expected = foldTo(tour.events, positions);
    const found = positions.map((position) => timeline.stateAt(position));
    // Compared only now, so that a seek which changed an earlier state would show.
    expect(found.map(fingerprint)).toEqual(positions.map((position) => fingerprint(expected.get(position))));
    for (const index of positions.filter(Boolean)) expect(timeline.eventAt(index)).toEqual(tour.events[index - 1]);
  });
});

describe("a snapshot", () => {
  it("has every event", () => {
    const cursor = opened.cursor();
    expect(tour.events.findIndex((event) => !isDeepStrictEqual(cursor.next(), event))).toBe(-1);
    expect(cursor.next()).toBeNull();
  });

  it("agrees with its own keyframes and summaries", () => {
    expect(() => opened.checkIntegrity()).not.toThrow();
  });

  it("takes less than a byte an event", () => {
    expect(readFileSync(scratch.file("tour.kmc")).length).toBeLessThan(opened.length);
  });

  it("is saved again unchanged", async () => {
    await opened.save(scratch.file("again.kmc"));
    expect(readFileSync(scratch.file("again.kmc")).equals(readFileSync(scratch.file("tour.kmc")))).toBe(true);
  });

  it("has the same bytes however the run was sliced, and while another is read", async () => {
    const { image, options } = tour.run;
    const run = new Run(image, options);
    const recorder = new Recorder({ image, options });
    run.events.subscribe((event) => recorder.append(event, run.state));
    while (run.advance(30_011)) opened.stateAt(run.state.position);
    await (await recorder.finish(run.summary())).save(scratch.file("sliced.kmc"));
    expect(readFileSync(scratch.file("sliced.kmc")).equals(readFileSync(scratch.file("tour.kmc")))).toBe(true);
  });

  it("has the same bytes from any folder", () => {
    const [first, second] = ["one", "another/déjà vu"].map((folder) => {
      mkdirSync(scratch.file(folder), { recursive: true });
      copyFileSync(TOUR, scratch.file(`${folder}/tour.c`));
      kmemcheck(["run", "tour.c", "--mode", "1", "--save", "run.kmc"], { cwd: scratch.file(folder) });
      return readFileSync(scratch.file(`${folder}/run.kmc`));
    });
    expect(first.equals(second)).toBe(true);
  });
});

describe("a timeline", () => {
  it("hands out frozen events and states", () => {
    const { event: report } = [...opened.events({ types: ["kmemcheck.report"] })][0];
    const state = opened.stateAt(5000);
    expect(report.type === "kmemcheck.report" && Object.isFrozen(report.report.dump.registers)).toBe(true);
    expect([opened.eventAt(5000), state, state.cpu.registers, state.memory[0]].every(Object.isFrozen)).toBe(true);
  });

  it("gives patches that lead where immer's drafts do, for each type of event", () => {
    const lasts = EVENT_TYPES.map((type) => tour.events.findLastIndex((event) => event.type === type) + 1);
    const returning = tour.events.findIndex((event) => event.type === "cpu.step" && event.flow === "return") + 1;
    for (const index of [returning, 131_073, ...lasts.filter(Boolean)]) {
      const before = opened.stateAt(index - 1);
      const expected = advance(before, tour.events[index - 1]).state;
      expect(fingerprint(applyPatches(before, opened.patchesAt(index)))).toBe(fingerprint(expected));
    }
  });

  it("shares what an event did not change with the state before, in a long run and a short one", async () => {
    const short = await recordEvents(tour.events.slice(0, 5000));
    const index = tour.events.findLastIndex((event, i) => i < 5000 && event.type === "cpu.trap") + 1;
    for (const timeline of [openSnapshot(scratch.file("tour.kmc")), short]) {
      expect(timeline.stateAt(index - 1).memory).toBe(timeline.stateAt(index).memory);
      const paths = timeline.patchesAt(index).map(({ path }) => path.join("."));
      expect(paths.sort()).toEqual(["kmemcheck.phase", "position"]);
    }
  });

  it("streams a range of events of some types", () => {
    const types = ["object.free", "console.write", "cpu.resume"] as const;
    const expected = tour.events.flatMap((event, i) =>
      i + 1 >= 60_000 && i + 1 < opened.length - 5 && types.some((type) => type === event.type) ? [i + 1] : [],
    );
    const found = [...opened.events({ from: 60_000, to: opened.length - 6, types })];
    expect(found.map(({ index }) => index)).toEqual(expected);
  });

  it("refuses numbers outside the run", () => {
    expect(() => opened.eventAt(0)).toThrow(InputError);
    expect(() => opened.stateAt(opened.length + 1)).toThrow(/out of range/);
    expect(() => opened.stateAt(1.5)).toThrow(InputError);
  });

  it("says so when it is used after closing", () => {
    const timeline = openSnapshot(scratch.file("tour.kmc"));
    timeline.close();
    expect(() => timeline.eventAt(1)).toThrow(/closed/);
  });
});

describe("a position", () => {
  it("is a number, an end, a report or a percentage", () => {
    const reports = tour.events.flatMap((event, i) => (event.type === "kmemcheck.report" ? [i + 1] : []));
    const texts = ["0", "1,024", "end", "report:1", "report:2", "50%", "100%"];
    const { length } = opened;
    const expected = [0, 1024, length, reports[0], reports[1], Math.round(length / 2), length];
    expect(texts.map((text) => parsePosition(text, opened))).toEqual(expected);
  });

  it.each(["", "-1", "1e3", "99999999999", "report:0", "report:3", "101%", "soon"])("is not '%s'", (text) => {
    expect(() => parsePosition(text, opened)).toThrow(InputError);
  });
});
