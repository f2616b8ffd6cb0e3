import { highHalf, lowHalf } from "../../events/address.js";
import { RCX, ZF } from "../../events/registers.js";
import type { Cpu } from "./cpu.js";
import { conditionHolds } from "./flags.js";
import type { Handlers, Operand } from "./instruction.js";
import { pop, push } from "./stack.js";

function loopWhile(cpu: Cpu, target: Operand, condition: boolean): void {
  cpu.addToRegister(RCX, -1);
  if (condition && (cpu.lowOf(RCX) !== 1 || cpu.highOf(RCX) !== 0)) cpu.jump(target.low, target.high);
}

export const BRANCHES: Handlers = {
  Jcc(cpu, { a, condition }): void {
    if (conditionHolds(condition, cpu.flags)) cpu.jump(a.low, a.high);
  },
  Jmp(cpu, { a }): void {
    cpu.jump(cpu.read(a), cpu.high);
  },
  Call(cpu, { a, end }): void {
    cpu.jump(cpu.read(a), cpu.high);
    push(cpu, 8, lowHalf(end), highHalf(end));
  },
  Ret(cpu, { stackChange }): void {
    cpu.jump(pop(cpu, 8, stackChange), cpu.high);
  },
  Jrcxz(cpu, { a }): void {
    if ((cpu.lowOf(RCX) | cpu.highOf(RCX)) === 0) cpu.jump(a.low, a.high);
  },
  Jecxz(cpu, { a }): void {
    if (cpu.lowOf(RCX) === 0) cpu.jump(a.low, a.high);
  },
  Loop(cpu, { a }): void {
    loopWhile(cpu, a, true);
  },
  Loope(cpu, { a }): void {
    loopWhile(cpu, a, (cpu.flags & ZF) !== 0);
  },
  Loopne(cpu, { a }): void {
    loopWhile(cpu, a, (cpu.flags & ZF) === 0);
  },
};
