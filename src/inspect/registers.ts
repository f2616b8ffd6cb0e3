import { hexAddress, hexHalves } from "../events/address.js";
import { FLAG_BITS } from "../events/describe/notation.js";
import { FS_BASE, GENERAL_REGISTERS, GS_BASE, MXCSR, registerName, XMM0 } from "../events/registers.js";
import type { CpuState } from "../reducers/cpu.js";

export interface RegisterView {
  readonly name: string;
  /** Hex digits without a prefix: sixteen, or thirty-two for an XMM register. */
  readonly value: string;
}

export function slotHex({ registers }: CpuState, slot: number): string {
  return hexHalves(registers[2 * slot], registers[2 * slot + 1]);
}

/** The order in which the kernel prints them. */
const PRINTED_SLOTS = "rax rbx rcx rdx rsi rdi rbp rsp r8 r9 r10 r11 r12 r13 r14 r15"
  .split(" ")
  .map((name) => GENERAL_REGISTERS.indexOf(name));

/** The sixteen general registers, then `rip` and `rflags`. */
export function generalRegisters(cpu: CpuState): RegisterView[] {
  return [
    ...PRINTED_SLOTS.map((slot) => ({ name: registerName(slot), value: slotHex(cpu, slot) })),
    { name: "rip", value: hexAddress(cpu.rip) },
    { name: "rflags", value: hexHalves(cpu.flags, 0) },
  ];
}

export function systemRegisters(cpu: CpuState): RegisterView[] {
  return [
    { name: "cr2", value: hexAddress(cpu.cr2) },
    { name: "cr3", value: hexAddress(cpu.cr3) },
    { name: "cs", value: hexAddress(cpu.cs) },
    ...[FS_BASE, GS_BASE, MXCSR].map((slot) => ({ name: registerName(slot), value: slotHex(cpu, slot) })),
  ];
}

export function vectorRegisters(cpu: CpuState): RegisterView[] {
  return Array.from({ length: (MXCSR - XMM0) / 2 }, (_, n) => ({
    name: `xmm${n}`,
    value: slotHex(cpu, XMM0 + 2 * n + 1) + slotHex(cpu, XMM0 + 2 * n),
  }));
}

export interface FlagView {
  readonly name: string;
  readonly set: boolean;
}

/** TF and IF come first. */
export function flagViews(flags: number): FlagView[] {
  return Object.entries(FLAG_BITS).map(([name, bit]) => ({ name, set: (flags & bit) !== 0 }));
}

/** Every register by name, as JSON has it. */
export function registerRecord(cpu: CpuState): Record<string, string> {
  const all = [...generalRegisters(cpu), ...systemRegisters(cpu), ...vectorRegisters(cpu)];
  return Object.fromEntries(all.map(({ name, value }) => [name, `0x${value}`]));
}
