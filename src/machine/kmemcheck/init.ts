import { MODE_DISABLED, MODE_ENABLED, MODE_ONE_SHOT, type ModeEvent } from "../../events/kmemcheck.js";
import { kstrtoint } from "../kernel/cmdline.js";
import { printk } from "../kernel/printk.js";
import type { Machine } from "../machine.js";
import { accessSize } from "./opcode.js";

/** Encodings, each with the size of its memory operand by the processor's manual. */
const SELFTEST: readonly (readonly [string, number])[] = [
  ["f3a4", 1], // rep movsb
  ["f3a5", 4], // rep movsl
  ["660fb607", 1], // movzbw (%rdi), %ax
  ["0fb607", 1], // movzbl (%rdi), %eax
  ["660fbe07", 1], // movsbw (%rdi), %ax
  ["0fbe07", 1], // movsbl (%rdi), %eax
  ["480fb607", 1], // movzbq (%rdi), %rax
  ["480fb707", 2], // movzwq (%rdi), %rax
  ["480fbe07", 1], // movsbq (%rdi), %rax
  ["480fbf07", 2], // movswq (%rdi), %rax
  ["486307", 4], // movslq (%rdi), %rax
];

/** The kernel compares the mode only with 0 and 2, so any other number acts as 1. */
export function setMode(machine: Machine, by: ModeEvent["by"], value: number): void {
  const mode = value === MODE_DISABLED || value === MODE_ONE_SHOT ? value : MODE_ENABLED;
  machine.announce({ type: "kmemcheck.mode", by, mode: mode | 0 });
}

/** `param_kmemcheck`. Returns false for a missing or malformed value. */
export function paramKmemcheck(machine: Machine, text: string | null): boolean {
  const value = text === null ? null : kstrtoint(text);
  if (value !== null) setMode(machine, "param_kmemcheck", value);
  return value !== null;
}

/** `kmemcheck_selftest`. The injected fault is a decoder that gets every size wrong. */
function selftest(machine: Machine): boolean {
  const error = machine.state.kernel.config.inject.includes("selftest") ? 1 : 0;
  const failures = SELFTEST.filter(([hex, size]) => accessSize(Buffer.from(hex, "hex")) + error !== size).length;
  machine.emit({ type: "kmemcheck.selftest", encodings: SELFTEST.length, failures });
  return failures === 0;
}

/** `kmemcheck_init` */
export function kmemcheckInit(machine: Machine): void {
  if (selftest(machine)) {
    printk(machine, ["kmemcheck: Initialized"]);
  } else {
    printk(machine, ["kmemcheck: self-tests failed; disabling"]);
    setMode(machine, "kmemcheck_init", MODE_DISABLED);
  }
}
