import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { alignRuns } from "../../../src/timeline/diff/alignment.js";
import { lineChanges, numberedLines } from "../../../src/timeline/diff/line-changes.js";
import { complete } from "../../../src/timeline/search.js";
import { recordedRuns } from "../../support/recorded-runs.js";

const runs = recordedRuns();

/** Long enough for several chunks, and many stretches. */
const LOOP = `#include <stdio.h>
#include <stdlib.h>
int main(void) {
  int *p = calloc(2, 4);
  for (int i = 0; i < 40000; i++) {
    if (i % 5000 == 0)
      p[0]++;
    /* EXTRA */
  }
  return p[0];
}
`;

const on = await runs.source(LOOP);
const align = (a, b) => complete(alignRuns({ a, b }, new Set()));

function differences(alignment, from, direction) {
  const found = [];
  for (
    let at = complete(alignment.difference(from, direction));
    at;
    at = complete(alignment.difference(at, direction))
  ) {
    found.push(at);
  }
  return found;
}

describe("an alignment", () => {
  it("of a run with itself pairs each position with itself", () => {
    const { alignment, divergence } = align(on, on);
    const positions = [200_000, 0, 1, 131_072, 131_073, 50, on.length];
    expect(positions.map((position) => complete(alignment.counterpart("b", position)))).toEqual(positions);
    expect(divergence).toBeNull();
  });

  it("of two modes pairs moments with the same number of instructions", async () => {
    const off = await runs.source(LOOP, { mode: 0 });
    const { alignment } = align(on, off);
    const pairsUp = (position) => {
      const other = complete(alignment.counterpart("a", position));
      expect(off.stateAt(other).cpu.instructions).toBe(on.stateAt(position).cpu.instructions);
    };
    fc.assert(fc.property(fc.integer({ min: 0, max: on.length }), pairsUp), { seed: 1, numRuns: 12 });
  });

  it("finds each skipped flush once, and the same differences in both directions", async () => {
    const source = LOOP.replace("p[0]++", "p = malloc(4096), *p = 0");
    const [a, b] = [await runs.source(source), await runs.source(source, { inject: ["skip-flush"] })];
    const { alignment, divergence } = align(a, b);
    const forward = differences(alignment, { a: 0, b: 0 }, "forward");
    expect(forward[0]).toEqual(divergence);
    // Eight writes to new pages, and then the last read, which faults on one side only.
    const flushes = forward.filter((pair) => a.eventAt(pair.a).type === "tlb.flush");
    expect(flushes).toHaveLength(8);
    const fresh = align(a, b).alignment;
    expect(differences(fresh, { a: a.length, b: b.length }, "backward")).toEqual(forward.toReversed());
  });

  it("gets back in step after each detour of a changed program", async () => {
    const source = LOOP.replace("40000", "3").replace("i % 5000 == 0", "i");
    const [a, b] = [await runs.source(source), await runs.source(source.replace("/* EXTRA */", 'puts("more");'))];
    const { alignment } = align(a, b);
    expect(differences(alignment, { a: 0, b: 0 }, "forward")).toHaveLength(3);
  });

  it("can be dropped in the middle of a search and asked again", async () => {
    const { alignment } = align(on, await runs.source(LOOP, { mode: 0 }));
    const search = alignment.counterpart("a", on.length - 1);
    expect([search.next().done, search.next().done]).toEqual([false, false]);
    expect(complete(alignment.counterpart("a", on.length - 1))).toBe(complete(search));
  });
});

it("leaves the same lines on both sides once the changed ones are taken out", () => {
  const text = fc.array(fc.constantFrom("a", "b", "c", "d")).map((lines) => numberedLines(lines.join("\n")));
  const agree = (a, b) => {
    const { changes } = lineChanges({ a, b }, (line) => line);
    const kept = (lines, side) =>
      lines
        .filter(({ line }) => !changes.some((each) => each.side === side && each.line === line))
        .map(({ text }) => text);
    expect(kept(a, "a")).toEqual(kept(b, "b"));
  };
  fc.assert(fc.property(text, text, agree), { seed: 1 });
});
