import { orderFlags } from "../flags.js";
import { EXTENDED, UNSUPPORTED } from "../float/formats.js";
import { fromInteger, isZero, order, type Real } from "../float/real.js";
import type { Handlers } from "../instruction.js";
import { type Action, C0, C1, C2, C3, type Fpu, type Reader, readFloat, readInteger, x87 } from "./fpu.js";

// The ordered and unordered comparisons differ only in which NaNs raise an exception, and none is raised here.

/** C0, C2 and C3 lie where `fnstsw %ax; sahf` turns them into CF, PF and ZF. */
function compareTopWith(fpu: Fpu, other: Real): void {
  fpu.setConditions(orderFlags(order(fpu.realAt(0), other), 0) << 8);
}

function compare(read: Reader): Action {
  return (fpu, { a, b, operandCount }): void => compareTopWith(fpu, read(fpu, operandCount === 1 ? a : b));
}

const compareTopTwo: Action = (fpu): void => compareTopWith(fpu, fpu.realAt(1));

const compareToFlags: Action = (fpu, { b }): void =>
  fpu.cpu.setStatus(orderFlags(order(fpu.realAt(0), fpu.realAt(b.register)), 0));

function classOfTop(fpu: Fpu): number {
  if (fpu.isEmpty(0)) return C3 | C0;
  const x = fpu.realAt(0);
  if (x === UNSUPPORTED) return 0;
  if (x.kind !== "finite") return x.kind === "nan" ? C0 : C2 | C0;
  if (isZero(x)) return C3;
  const hasExponent = BigInt.asUintN(15, fpu.contents(0) >> EXTENDED.stored) !== 0n;
  return hasExponent ? C2 : C3 | C2;
}

export const X87_COMPARISONS: Handlers = {
  Fcom: x87(compare(readFloat)),
  Fucom: x87(compare(readFloat)),
  Fcomp: x87(compare(readFloat), 1),
  Fucomp: x87(compare(readFloat), 1),
  Ficom: x87(compare(readInteger)),
  Ficomp: x87(compare(readInteger), 1),
  Fcompp: x87(compareTopTwo, 2),
  Fucompp: x87(compareTopTwo, 2),
  Fcomi: x87(compareToFlags),
  Fucomi: x87(compareToFlags),
  Fcomip: x87(compareToFlags, 1),
  Fucomip: x87(compareToFlags, 1),
  Ftst: x87((fpu) => compareTopWith(fpu, fromInteger(0n))),
  Fxam: x87((fpu) => fpu.setConditions(classOfTop(fpu) | (BigInt.asIntN(80, fpu.contents(0)) < 0n ? C1 : 0))),
};
