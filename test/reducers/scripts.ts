import fc from "fast-check";
import { loadProgram } from "../../src/program/load.js";
import { packagePath } from "../../src/program/package-root.js";

// Generated runs of scripted.c, with a model of the shadow that is written from the rules alone.

const [ALLOCATE, ZALLOCATE, FREE, WRITE, READ, COPY] = [0, 1, 2, 3, 4, 5];

export const { image: scripted } = await loadProgram([packagePath("test/reducers/scripted.c")], { optimize: "1" });

/** Drops the steps that would crash, and predicts the state of each bad read in mode 1. */
function plan(steps) {
  const slots = [];
  const freed = new Map();
  const bytes = [];
  const badReads = [];
  for (const [operation, slot, at, amount] of steps) {
    const object = slots[slot];
    const [order, source] = [at % 9, slots[at % 4]];
    if (operation === ALLOCATE || operation === ZALLOCATE) {
      // The object freed last is handed out first, so a stale pointer comes to point at the new object.
      slots[slot] = freed.get(order)?.pop() ?? { order };
      Object.assign(slots[slot], { live: true, shadow: Array(32).fill(operation === ALLOCATE ? "u" : "i") });
      bytes.push(operation, slot, order, 0);
    } else if (operation === FREE && object?.live) {
      Object.assign(object, { live: false, shadow: Array(32).fill("f") });
      freed.set(object.order, [...(freed.get(object.order) ?? []), object]);
      bytes.push(FREE, slot, 0, 0);
    } else if ((operation === WRITE || operation === READ) && object) {
      if (operation === READ && object.shadow[at] !== "i") badReads.push(object.shadow[at]);
      object.shadow[at] = "i";
      bytes.push(operation, slot, at, amount);
    } else if (operation === COPY && object && source && source !== object) {
      object.shadow.splice(0, amount, ...source.shadow.slice(0, amount));
      bytes.push(COPY, slot, at % 4, amount);
    }
  }
  return { stdin: Uint8Array.from(bytes), badReads };
}

export const scripts = fc
  .array(fc.tuple(fc.nat(5), fc.nat(3), fc.nat(31), fc.nat(32)), { minLength: 8, maxLength: 40, size: "max" })
  .map(plan);

export const settings = fc.record({
  mode: fc.constantFrom(0, 1, 2),
  inject: fc.subarray(["skip-flush", "skip-trap"]),
  cmdline: fc.constant("mem=32M"),
});
