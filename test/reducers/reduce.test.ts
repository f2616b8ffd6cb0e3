import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Page, ZERO_PAGE } from "../../src/reducers/page-store.js";
import { advance, publish, workingCopy } from "../../src/reducers/publish.js";
import { reduce } from "../../src/reducers/reduce.js";
import { initialState } from "../../src/reducers/state.js";
import { runImage } from "../support/machine.js";
import { scripted, scripts, settings } from "./scripts.js";

/** Covers every field and every byte. */
function digest(state) {
  const hash = createHash("sha1");
  const fields = JSON.stringify(state, (_, value) => {
    if (value instanceof Page && value !== ZERO_PAGE) hash.update(value.bytes);
    return value instanceof Page ? Number(value !== ZERO_PAGE) : value;
  });
  return hash.update(fields).digest("hex");
}

function forAllRuns(numRuns, check) {
  const property = fc.property(scripts, settings, ({ stdin }, chosen) =>
    check(runImage(scripted, { ...chosen, stdin })),
  );
  fc.assert(property, { seed: 4145, numRuns });
}

describe("the reducers", () => {
  it("reproduce a run's state from its events alone", () => {
    forAllRuns(25, ({ events, state }) => {
      const folded = initialState();
      for (const event of structuredClone(events)) reduce(folded, event);
      expect(digest(folded)).toBe(digest(state));
    });
  });

  it("give the same states through immer as on a working copy", () => {
    forAllRuns(8, ({ events }) => {
      const copy = initialState();
      let frozen = publish(initialState());
      for (const event of events) {
        reduce(copy, event);
        frozen = advance(frozen, event).state;
        if (copy.position % 97 === 0 || copy.position === events.length) expect(digest(frozen)).toBe(digest(copy));
      }
    });
  });

  it("never change a state that was published, whichever way its successors are made", () => {
    forAllRuns(8, ({ events }) => {
      const kept = [];
      let copy = initialState();
      for (const event of events) {
        if (copy.position % 61 === 0) {
          const published = publish(copy);
          kept.push([published, digest(published)]);
          const next = advance(published, event).state;
          kept.push([next, digest(next)]);
          if (copy.position % 2 === 0) copy = workingCopy(published);
        }
        reduce(copy, event);
      }
      for (const [state, before] of kept) expect(digest(state)).toBe(before);
    });
  });

  it("share what an event leaves alone, freeze the rest, and say what changed", () => {
    const { events } = runImage(scripted, { stdin: Uint8Array.of(0, 0, 0, 0, 3, 0, 1, 1) });
    const state = initialState();
    const at = events.findIndex(({ type }) => type === "kmemcheck.show");
    for (const event of events.slice(0, at)) reduce(state, event);
    const before = publish(state);
    const after = advance(before, events[at]);
    expect(after.state.memory).toBe(before.memory);
    expect(Object.isFrozen(after.state.cpu.registers)).toBe(true);
    expect(after.patches.map(({ path }) => path.join(".")).sort()).toEqual([
      "cpu.flags",
      "kmemcheck.balance",
      "kmemcheck.savedFlags",
      "position",
    ]);
  });
});
