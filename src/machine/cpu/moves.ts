import { NO_REGISTER, RAX, RDX } from "../../events/registers.js";
import type { Cpu } from "./cpu.js";
import { conditionHolds } from "./flags.js";
import type { Handlers, Instruction } from "./instruction.js";

/** Extends the sign of a value of up to four bytes through the low half. */
export function signExtend(value: number, size: number): number {
  const unused = 32 - 8 * size;
  return (value << unused) >> unused;
}

function move(cpu: Cpu, { a, b }: Instruction): void {
  cpu.write(a, cpu.read(b), cpu.high);
}

function moveSignExtended(cpu: Cpu, { a, b }: Instruction): void {
  const low = signExtend(cpu.read(b), b.size);
  cpu.write(a, low, low >> 31);
}

/** Writes a general register that the instruction does not name. As ever, a 4-byte write clears the high half. */
export function writeRegister(cpu: Cpu, slot: number, size: number, low: number, high: number): void {
  if (size >= 4) cpu.setRegister(slot, low, size === 8 ? high : 0);
  else {
    const mask = size === 1 ? 0xff : 0xffff;
    cpu.setRegister(slot, (cpu.lowOf(slot) & ~mask) | (low & mask), cpu.highOf(slot));
  }
}

export const MOVES: Handlers = {
  Mov: move,
  Movzx: move,
  Movnti: move,
  Movsx: moveSignExtended,
  Movsxd: moveSignExtended,
  Lea(cpu, { a, b }): void {
    cpu.write(a, cpu.addressOf(b.segment === NO_REGISTER ? b : { ...b, segment: NO_REGISTER }), cpu.high);
  },
  Cmovcc(cpu, { a, b, condition }): void {
    // The source is read, and a 32-bit destination loses its high half, whether or not the move happens.
    const low = cpu.read(b);
    cpu.write(a, conditionHolds(condition, cpu.flags) ? low : cpu.read(a), cpu.high);
  },
  Setcc(cpu, { a, condition }): void {
    cpu.write(a, conditionHolds(condition, cpu.flags) ? 1 : 0, 0);
  },
  Cbw(cpu): void {
    writeRegister(cpu, RAX, 2, signExtend(cpu.lowOf(RAX), 1), 0);
  },
  Cwde(cpu): void {
    cpu.setRegister(RAX, signExtend(cpu.lowOf(RAX), 2), 0);
  },
  Cdqe(cpu): void {
    cpu.setRegister(RAX, cpu.lowOf(RAX), cpu.lowOf(RAX) >> 31);
  },
  Cwd(cpu): void {
    writeRegister(cpu, RDX, 2, signExtend(cpu.lowOf(RAX), 2) >> 31, 0);
  },
  Cdq(cpu): void {
    cpu.setRegister(RDX, cpu.lowOf(RAX) >> 31, 0);
  },
  Cqo(cpu): void {
    cpu.setRegister(RDX, cpu.highOf(RAX) >> 31, cpu.highOf(RAX) >> 31);
  },
};
