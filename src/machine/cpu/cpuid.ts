import { RAX, RBX, RCX, RDX } from "../../events/registers.js";
import type { Handlers } from "./instruction.js";

type Leaf = readonly [eax: number, ebx: number, ecx: number, edx: number];

const VENDOR = Buffer.from("kmemcheckCPU");
const FAMILY_6 = 0x600;
const STRUCTURED_FEATURES = 7;
const EXTENDED = 0x8000_0000;
/** Physical addresses have 31 bits, and virtual ones 48. */
const ADDRESS_SIZES = 31 | (48 << 8);

function features(bits: Record<string, number>): number {
  return Object.values(bits).reduce((word, bit) => word | (1 << bit), 0);
}

/** SSE4 is not claimed: the CPU has only the part of it that compilers emit by themselves. */
const LEAVES = new Map<number, Leaf>([
  [0, [STRUCTURED_FEATURES, VENDOR.readInt32LE(0), VENDOR.readInt32LE(8), VENDOR.readInt32LE(4)]],
  [
    1,
    [
      FAMILY_6,
      0,
      features({ sse3: 0, ssse3: 9, cx16: 13, movbe: 22, popcnt: 23 }),
      features({ fpu: 0, tsc: 4, cx8: 8, cmov: 15, sse: 25, sse2: 26 }),
    ],
  ],
  [STRUCTURED_FEATURES, [0, features({ bmi1: 3, bmi2: 8 }), 0, 0]],
  [EXTENDED, [EXTENDED + 8, 0, 0, 0]],
  [EXTENDED + 1, [0, 0, features({ lahf: 0, lzcnt: 5, prefetchw: 8 }), features({ nx: 20, longMode: 29 })]],
  [EXTENDED + 8, [ADDRESS_SIZES, 0, 0, 0]],
]);

export const CPUID: Handlers = {
  Cpuid(cpu): void {
    const number = cpu.lowOf(RAX) >>> 0;
    const leaf = number === STRUCTURED_FEATURES && cpu.lowOf(RCX) !== 0 ? undefined : LEAVES.get(number);
    for (const [index, slot] of [RAX, RBX, RCX, RDX].entries()) cpu.setRegister(slot, leaf?.[index] ?? 0, 0);
  },
};
