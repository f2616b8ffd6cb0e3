import { CF } from "../../events/registers.js";
import type { Cpu } from "./cpu.js";
import { borrows, carries, carryFlags, resultFlags } from "./flags.js";
import type { Handlers, Instruction, Operand } from "./instruction.js";

/** Adds at the size of `operand`, and sets the flags. Returns the low half and leaves the high half in `cpu.high`. */
export function add(
  cpu: Cpu,
  operand: Operand,
  aLow: number,
  aHigh: number,
  bLow: number,
  bHigh: number,
  carry: number,
): number {
  const { size } = operand;
  const low = (aLow + bLow + carry) & operand.mask;
  const lowCarries = carries(aLow, bLow, low);
  const high = size === 8 ? (aHigh + bHigh + (lowCarries >>> 31)) | 0 : 0;
  cpu.setStatus(resultFlags(size, low, high) | carryFlags(size, lowCarries, carries(aHigh, bHigh, high)));
  cpu.high = high;
  return low;
}

/** As `add`, for `a - b - borrow`. */
export function subtract(
  cpu: Cpu,
  operand: Operand,
  aLow: number,
  aHigh: number,
  bLow: number,
  bHigh: number,
  borrow: number,
): number {
  const { size } = operand;
  const low = (aLow - bLow - borrow) & operand.mask;
  const lowBorrows = borrows(aLow, bLow, low);
  const high = size === 8 ? (aHigh - bHigh - (lowBorrows >>> 31)) | 0 : 0;
  cpu.setStatus(resultFlags(size, low, high) | carryFlags(size, lowBorrows, borrows(aHigh, bHigh, high)));
  cpu.high = high;
  return low;
}

function addInto(cpu: Cpu, { a, b }: Instruction, carry: number): void {
  cpu.write(a, add(cpu, a, cpu.readToModify(a), cpu.high, cpu.read(b), cpu.high, carry), cpu.high);
}

function subtractFrom(cpu: Cpu, { a, b }: Instruction, borrow: number): void {
  cpu.write(a, subtract(cpu, a, cpu.readToModify(a), cpu.high, cpu.read(b), cpu.high, borrow), cpu.high);
}

/** `inc` and `dec` leave CF alone. */
function restoreCarry(cpu: Cpu): void {
  cpu.flags = (cpu.flags & ~CF) | (cpu.machine.state.cpu.flags & CF);
}

function writeLogical(cpu: Cpu, operand: Operand, low: number, high: number): void {
  cpu.setStatus(resultFlags(operand.size, low, high));
  cpu.write(operand, low, high);
}

export const ARITHMETIC: Handlers = {
  Add(cpu, instruction): void {
    addInto(cpu, instruction, 0);
  },
  Adc(cpu, instruction): void {
    addInto(cpu, instruction, cpu.flags & CF);
  },
  Sub(cpu, instruction): void {
    subtractFrom(cpu, instruction, 0);
  },
  Sbb(cpu, instruction): void {
    subtractFrom(cpu, instruction, cpu.flags & CF);
  },
  Cmp(cpu, { a, b }): void {
    subtract(cpu, a, cpu.read(a), cpu.high, cpu.read(b), cpu.high, 0);
  },
  Inc(cpu, { a }): void {
    cpu.write(a, add(cpu, a, cpu.readToModify(a), cpu.high, 1, 0, 0), cpu.high);
    restoreCarry(cpu);
  },
  Dec(cpu, { a }): void {
    cpu.write(a, subtract(cpu, a, cpu.readToModify(a), cpu.high, 1, 0, 0), cpu.high);
    restoreCarry(cpu);
  },
  Neg(cpu, { a }): void {
    cpu.write(a, subtract(cpu, a, 0, 0, cpu.readToModify(a), cpu.high, 0), cpu.high);
  },
  Not(cpu, { a }): void {
    cpu.write(a, ~cpu.readToModify(a), ~cpu.high);
  },
  And(cpu, { a, b }): void {
    const low = cpu.readToModify(a);
    const { high } = cpu;
    writeLogical(cpu, a, low & cpu.read(b), high & cpu.high);
  },
  Or(cpu, { a, b }): void {
    const low = cpu.readToModify(a);
    const { high } = cpu;
    writeLogical(cpu, a, low | cpu.read(b), high | cpu.high);
  },
  Xor(cpu, { a, b }): void {
    const low = cpu.readToModify(a);
    const { high } = cpu;
    writeLogical(cpu, a, low ^ cpu.read(b), high ^ cpu.high);
  },
  Test(cpu, { a, b }): void {
    const low = cpu.read(a);
    const { high } = cpu;
    cpu.setStatus(resultFlags(a.size, low & cpu.read(b), high & cpu.high));
  },
};
