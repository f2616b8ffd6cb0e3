import { DF, RCX, ZF } from "../../events/registers.js";
import { subtract } from "./arithmetic.js";
import type { Cpu } from "./cpu.js";
import { type Handlers, type Instruction, MEMORY } from "./instruction.js";

// A step is one iteration. A `rep` instruction that has more to do jumps to itself, so it can fault and trap in between.

function hasNothingToDo(cpu: Cpu, { repeat }: Instruction): boolean {
  return repeat !== "none" && (cpu.lowOf(RCX) | cpu.highOf(RCX)) === 0;
}

function finishIteration(cpu: Cpu, { a, b, repeat, address }: Instruction, mayRepeat: boolean): void {
  const stride = cpu.flags & DF ? -a.size : a.size;
  if (a.kind === MEMORY) cpu.addToRegister(a.register, stride);
  if (b.kind === MEMORY) cpu.addToRegister(b.register, stride);
  if (repeat === "none") return;
  cpu.addToRegister(RCX, -1);
  if (mayRepeat && (cpu.lowOf(RCX) !== 1 || cpu.highOf(RCX) !== 0)) cpu.next = address;
}

function transfer(cpu: Cpu, instruction: Instruction): void {
  if (hasNothingToDo(cpu, instruction)) return;
  cpu.write(instruction.a, cpu.read(instruction.b), cpu.high);
  finishIteration(cpu, instruction, true);
}

function compare(cpu: Cpu, instruction: Instruction): void {
  if (hasNothingToDo(cpu, instruction)) return;
  const { a, b, repeat } = instruction;
  subtract(cpu, a, cpu.read(a), cpu.high, cpu.read(b), cpu.high, 0);
  finishIteration(cpu, instruction, ((cpu.flags & ZF) !== 0) === (repeat === "rep"));
}

export const STRINGS: Handlers = { Movs: transfer, Stos: transfer, Lods: transfer, Cmps: compare, Scas: compare };
