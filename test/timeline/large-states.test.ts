import { createCipheriv } from "node:crypto";
import { mkdirSync, readdirSync, statSync } from "node:fs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { PAGE_SIZE } from "../../src/events/address.js";
import type { StepEvent } from "../../src/events/cpu.js";
import type { MachineEvent } from "../../src/events/event.js";
import { NO_REGISTER, RSP } from "../../src/events/registers.js";
import { CHUNK_EVENTS, MIB } from "../../src/timeline/format/limits.js";
import { openSnapshot, type Timeline } from "../../src/timeline/timeline.js";
import { scratchFolder } from "../support/cli.js";
import { fingerprint, foldTo, recordEvents } from "./runs.js";

const scratch = scratchFolder();

afterEach(() => vi.unstubAllEnvs());

const IDLE: StepEvent = {
  type: "cpu.step",
  rip: 0,
  next: 0,
  flags: 2,
  flow: "plain",
  register: NO_REGISTER,
  low: 0,
  high: 0,
  more: null,
  load: null,
  store: null,
};

function storing(physical: number, low: number): StepEvent {
  return { ...IDLE, store: { address: physical, physical, size: 4, low, high: 0, more: null } };
}

function expectFolds(timeline: Timeline, events: () => Iterable<MachineEvent>, positions: readonly number[]) {
  const expected = foldTo(events(), positions);
  for (const position of positions) {
    expect(fingerprint(timeline.stateAt(position))).toBe(fingerprint(expected.get(position)));
  }
}

function keyframesOf({ archive }: Timeline) {
  return new Set(archive.chunks.map(({ base }) => base)).size - 1;
}

describe("a large state", () => {
  it("gets fewer keyframes while all of it keeps changing, and seeks stay right", async () => {
    function* events() {
      for (let i = 0; i < 5.5 * CHUNK_EVENTS; i++) yield i % 64 ? IDLE : storing(((i / 64) % 1000) * PAGE_SIZE, i + 1);
    }
    const timeline = await recordEvents(events());
    expect(keyframesOf(timeline)).toBe(2);
    expectFolds(timeline, events, [4 * CHUNK_EVENTS - 1, 2 * CHUNK_EVENTS + 5, 4 * CHUNK_EVENTS + 1, timeline.length]);
  });

  it("takes no room for pages that hold one value", async () => {
    const marks = [1, 3, 1].map(
      (state): MachineEvent => ({
        type: "shadow.mark",
        by: "kmemcheck_mark",
        address: 0,
        shadow: 0,
        size: 20 * MIB,
        state,
      }),
    );
    const events = () => [...marks, IDLE];
    const timeline = await recordEvents(events());
    expect(keyframesOf(timeline)).toBe(3);
    expect(timeline.archive.storage.size).toBeLessThan(4096);
    expectFolds(timeline, events, [3, 2, 4, 0, 1]);
  });

  it("keeps a deep call stack", async () => {
    function* events() {
      for (let depth = 1; depth <= CHUNK_EVENTS + 10; depth++) {
        yield { ...storing(8 * depth, depth), flow: "call", register: RSP, low: 0x4000_0000 - 8 * depth } as const;
      }
    }
    expectFolds(await recordEvents(events()), events, [CHUNK_EVENTS + 5]);
  });

  it("spills to a file that is never left behind, and is read back a page at a time", async () => {
    const folder = scratch.file("temporary");
    mkdirSync(folder);
    vi.stubEnv("TMPDIR", folder);
    function* events(): Generator<MachineEvent> {
      const noise = createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16));
      for (let i = 0; i < 280; i++) {
        yield {
          type: "console.write",
          source: "program",
          text: noise.update(Buffer.alloc(1 << 16)).toString("latin1"),
        };
      }
    }
    const recording = await recordEvents(events());
    expect(readdirSync(folder)).toEqual([]);
    await recording.save(scratch.file("spilled.kmc"));
    recording.close();
    expect(statSync(scratch.file("spilled.kmc")).size).toBeGreaterThan(32 * MIB);
    expectFolds(openSnapshot(scratch.file("spilled.kmc")), events, [280, 270]);
  });
});
