import { MXCSR } from "../../../events/registers.js";
import type { Cpu } from "../cpu.js";
import { DOUBLE, type Format, pack, SINGLE, unpack } from "../float/formats.js";
import type { Real } from "../float/real.js";
import type { Handler } from "../instruction.js";
import { first, packed, readVector, result, second, type Vector, writeScalar } from "./vector.js";

// JavaScript's arithmetic is IEEE 754 with rounding to nearest, so it gives the hardware's result, except in the bits
// of a NaN. Those, and the other rounding modes, go through `Real`.

/** Fills one lane of `result` from `first` and `second`. */
export type LaneOperation = (format: Format, lane: number, rounding: number, immediate: number) => void;

export function roundingOf(cpu: Cpu): number {
  return (cpu.lowOf(MXCSR) >> 13) & 3;
}

export function numberAt(vector: Vector, format: Format, lane: number): number {
  return format === DOUBLE ? vector.f64[lane] : vector.f32[lane];
}

/** A double has over twice the precision of a single, so an operation on singles may be rounded to one first. */
export function setNumber(format: Format, lane: number, value: number): void {
  if (format === DOUBLE) result.f64[lane] = value;
  else result.f32[lane] = value;
}

export function realAt(vector: Vector, format: Format, lane: number): Real {
  return unpack(format === DOUBLE ? vector.u64[lane] : BigInt(vector.u32[lane]), format);
}

export function setReal(format: Format, lane: number, value: Real, rounding: number): void {
  const bits = pack(value, format, rounding);
  if (format === DOUBLE) result.u64[lane] = bits;
  else result.u32[lane] = Number(bits);
}

export function scalarForm(format: Format, operation: LaneOperation): Handler {
  return (cpu, { a, b, c }): void => {
    readVector(cpu, a, first);
    readVector(cpu, b, second);
    operation(format, 0, roundingOf(cpu), c.low);
    writeScalar(cpu, a, format.size, result);
  };
}

/** Lanes beyond `count` become zero. */
export function packedForm(format: Format, operation: LaneOperation, count = 16 / format.size): Handler {
  return packed((immediate, cpu) => {
    result.i32[2] = 0;
    result.i32[3] = 0;
    for (let lane = 0; lane < count; lane++) operation(format, lane, roundingOf(cpu), immediate);
  });
}

/** An operation's four instructions: scalar and packed, on singles and on doubles. */
export function allForms(name: string, operation: LaneOperation): Record<string, Handler> {
  return {
    [`${name}ss`]: scalarForm(SINGLE, operation),
    [`${name}sd`]: scalarForm(DOUBLE, operation),
    [`${name}ps`]: packedForm(SINGLE, operation),
    [`${name}pd`]: packedForm(DOUBLE, operation),
  };
}
