import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SHADOW_LETTERS } from "../../../src/events/kmemcheck.js";
import { PTE_HIDDEN, PTE_PRESENT } from "../../../src/events/mmu.js";
import { IF, TF } from "../../../src/events/registers.js";
import { pteOf } from "../../../src/reducers/page-tables.js";
import { scripted, scripts } from "../../reducers/scripts.js";
import { runImage } from "../../support/machine.js";

describe("between cycles", () => {
  it("balance is 0, the program has its flags, and in mode 1 every tracked page is hidden and out of the TLB", () => {
    const property = fc.property(scripts, fc.constantFrom(0, 1, 2), ({ stdin }, mode) => {
      const tracked = new Set();
      let inCycle = false;
      runImage(scripted, { mode, stdin }, (event, state) => {
        for (let i = 0; event.type === "shadow.attach" && i < event.pages; i++) tracked.add(event.address + 4096 * i);
        if (event.type === "cpu.fault") inCycle = true;
        if (event.type === "kmemcheck.hide") inCycle = event.by !== "kmemcheck_trap";
        if (inCycle || (event.type !== "cpu.step" && event.type !== "kmemcheck.hide")) return;
        const exposed = [...tracked].filter(
          (page) => (pteOf(state, page) & (PTE_HIDDEN | PTE_PRESENT)) !== PTE_HIDDEN || state.tlb.pages.includes(page),
        );
        expect([state.kmemcheck.balance, state.cpu.flags & (TF | IF), mode === 1 ? exposed : []]).toEqual([0, IF, []]);
      });
    });
    fc.assert(property, { seed: 2631, numRuns: 30 });
  });
});

describe("the shadow", () => {
  it("catches exactly the reads that a model of the rules calls bad", () => {
    const property = fc.property(scripts, ({ stdin, badReads }) => {
      const checks = runImage(scripted, { stdin }).events.filter(({ access }) => access === "read");
      expect(checks.map(({ found }) => SHADOW_LETTERS[found]).filter((letter) => letter !== "i")).toEqual(badReads);
    });
    fc.assert(property, { seed: 414, numRuns: 150 });
  });
});
