import { highHalf, joinHalves, lowHalf } from "../../events/address.js";
import { DIVIDE_ERROR } from "../../events/cpu.js";
import { RAX, RDX } from "../../events/registers.js";
import type { Cpu } from "./cpu.js";
import { bigOf, highOfBig, lowOfBig } from "./halves.js";
import type { Handlers, Operand } from "./instruction.js";
import { signExtend, writeRegister } from "./moves.js";

// A division leaves the flags undefined; here they stay as they were.

/** 2 to the number of bits, by size in bytes. */
const RANGE = Array.from({ length: 9 }, (_, size) => 2 ** (8 * size));

/** A value as a number, which is exact if it is a safe integer. */
function numberOf(size: number, low: number, high: number, signed: boolean): number {
  if (size === 8) return joinHalves(low, signed ? high : high >>> 0);
  return signed ? signExtend(low, size) : low >>> 0;
}

/** AX, DX:AX, EDX:EAX or RDX:RAX as a number, which is exact if it is a safe integer. */
function dividendOf(cpu: Cpu, size: number, signed: boolean): number {
  const low = cpu.lowOf(RAX);
  if (size === 1) return numberOf(2, low & 0xffff, 0, signed);
  if (size === 2) return numberOf(4, (cpu.lowOf(RDX) << 16) | (low & 0xffff), 0, signed);
  if (size === 4) return numberOf(8, low, cpu.lowOf(RDX), signed);
  const extension = signed ? cpu.highOf(RAX) >> 31 : 0;
  if (cpu.lowOf(RDX) !== extension || cpu.highOf(RDX) !== extension) return Number.POSITIVE_INFINITY;
  return numberOf(8, low, cpu.highOf(RAX), signed);
}

function divideNumbers(cpu: Cpu, size: number, dividend: number, divisor: number, signed: boolean): void {
  const quotient = Math.trunc(dividend / divisor);
  const remainder = dividend - quotient * divisor;
  const limit = signed ? RANGE[size] / 2 : RANGE[size];
  if (quotient >= limit || quotient < -limit) cpu.raise(DIVIDE_ERROR);
  else if (size === 1) writeRegister(cpu, RAX, 2, (remainder << 8) | (quotient & 0xff), 0);
  else {
    writeRegister(cpu, RAX, size, lowHalf(quotient), highHalf(quotient));
    writeRegister(cpu, RDX, size, lowHalf(remainder), highHalf(remainder));
  }
}

/** For a size of 4 or 8. */
function divideBig(cpu: Cpu, size: number, divisorBits: bigint, signed: boolean): void {
  const bits = 8 * size;
  const interpret = signed ? BigInt.asIntN : BigInt.asUintN;
  const lower = BigInt.asUintN(bits, bigOf(cpu.lowOf(RAX), cpu.highOf(RAX)));
  const dividend = (interpret(bits, bigOf(cpu.lowOf(RDX), cpu.highOf(RDX))) << BigInt(bits)) | lower;
  const divisor = interpret(bits, divisorBits);
  const quotient = dividend / divisor;
  const remainder = dividend % divisor;
  if (interpret(bits, quotient) !== quotient) cpu.raise(DIVIDE_ERROR);
  writeRegister(cpu, RAX, size, lowOfBig(quotient), highOfBig(quotient));
  writeRegister(cpu, RDX, size, lowOfBig(remainder), highOfBig(remainder));
}

function divide(cpu: Cpu, operand: Operand, signed: boolean): void {
  const { size } = operand;
  const low = cpu.read(operand);
  const { high } = cpu;
  const dividend = dividendOf(cpu, size, signed);
  const divisor = numberOf(size, low, high, signed);
  if (divisor === 0) cpu.raise(DIVIDE_ERROR);
  // An inexact divisor is larger than the dividend, so the quotient is 0 all the same.
  else if (Math.abs(dividend) <= Number.MAX_SAFE_INTEGER) divideNumbers(cpu, size, dividend, divisor, signed);
  else divideBig(cpu, size, bigOf(low, high), signed);
}

export const DIVIDE: Handlers = {
  Div(cpu, { a }): void {
    divide(cpu, a, false);
  },
  Idiv(cpu, { a }): void {
    divide(cpu, a, true);
  },
};
