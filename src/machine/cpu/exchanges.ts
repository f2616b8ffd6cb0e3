import { GENERAL_PROTECTION } from "../../events/cpu.js";
import { RAX, RBX, RCX, RDX, ZF } from "../../events/registers.js";
import { add, subtract } from "./arithmetic.js";
import { type Cpu, highAfterAdding } from "./cpu.js";
import { type Handlers, MEMORY, type Operand } from "./instruction.js";
import { writeRegister } from "./moves.js";

// With one CPU every instruction is atomic, so `lock` changes nothing. A failed comparison still writes memory, with
// the value that it had.

/** `cmpxchg8b` and `cmpxchg16b`: compares RDX:RAX with two words of memory, and stores RCX:RBX there if they match. */
function compareAndExchangePair(cpu: Cpu, pair: Operand): void {
  const size = pair.size / 2;
  const upper = { ...pair, size, low: (pair.low + size) | 0, high: highAfterAdding(pair.low, pair.high, size) };
  const words = [
    { operand: { ...pair, size }, expected: RAX, replacement: RBX },
    { operand: upper, expected: RDX, replacement: RCX },
  ].map((word) => ({ ...word, low: cpu.readToModify(word.operand), high: cpu.high }));
  const matches = words.every(
    ({ expected, low, high }) => cpu.lowOf(expected) === low && (size === 4 || cpu.highOf(expected) === high),
  );
  cpu.flags = matches ? cpu.flags | ZF : cpu.flags & ~ZF;
  for (const { operand, expected, replacement, low, high } of words) {
    if (matches) cpu.write(operand, cpu.lowOf(replacement), cpu.highOf(replacement));
    else {
      cpu.write(operand, low, high);
      writeRegister(cpu, expected, size, low, high);
    }
  }
}

export const EXCHANGES: Handlers = {
  Xchg(cpu, { a, b }): void {
    const low = cpu.readToModify(a);
    const { high } = cpu;
    cpu.write(a, cpu.read(b), cpu.high);
    cpu.write(b, low, high);
  },
  Xadd(cpu, { a, b }): void {
    const low = cpu.readToModify(a);
    const { high } = cpu;
    cpu.write(b, low, high);
    cpu.write(a, add(cpu, a, low, high, cpu.read(b), cpu.high, 0), cpu.high);
  },
  Cmpxchg(cpu, { a, b }): void {
    const low = cpu.readToModify(a);
    const { high } = cpu;
    subtract(cpu, a, cpu.lowOf(RAX) & a.mask, cpu.highOf(RAX), low, high, 0);
    if (cpu.flags & ZF) cpu.write(a, cpu.read(b), cpu.high);
    else {
      if (a.kind === MEMORY) cpu.write(a, low, high);
      writeRegister(cpu, RAX, a.size, low, high);
    }
  },
  Cmpxchg8b(cpu, { a }): void {
    compareAndExchangePair(cpu, a);
  },
  Cmpxchg16b(cpu, { a }): void {
    if (cpu.addressOf(a) & 15) cpu.raise(GENERAL_PROTECTION);
    compareAndExchangePair(cpu, a);
  },
};
