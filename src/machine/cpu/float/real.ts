/**
 * A floating-point value of any precision: `significand * 2^exponent`, with a sign. This is the slow, exact arithmetic
 * behind x87, and behind SSE when it does not round to nearest. A NaN keeps its payload in `significand`, laid out as
 * in an x87 register. The operations here take no NaN, since the two units pass them on differently.
 */
export interface Real {
  readonly kind: "finite" | "infinite" | "nan";
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

// The rounding modes, numbered as in MXCSR and the x87 control word.
export const NEAREST = 0;
export const DOWN = 1;
export const UP = 2;
export const TOWARD_ZERO = 3;

export const QUIET_BIT = 1n << 62n;

/** What an invalid operation gives. */
export const DEFAULT_NAN: Real = { kind: "nan", negative: true, significand: 3n << 62n, exponent: 0 };

/** Quotients and roots get this many bits at least, and then one that says whether more follow: enough to round. */
const WORKING_BITS = 66;

export function finite(negative: boolean, significand: bigint, exponent: number): Real {
  return { kind: "finite", negative, significand, exponent };
}

export function infinity(negative: boolean): Real {
  return { kind: "infinite", negative, significand: 0n, exponent: 0 };
}

export function fromInteger(value: bigint, exponent = 0): Real {
  return finite(value < 0n, value < 0n ? -value : value, exponent);
}

export function isZero(x: Real): boolean {
  return x.kind === "finite" && x.significand === 0n;
}

export function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return 4 * digits.length + 28 - Math.clz32(Number.parseInt(digits[0], 16));
}

/** The exponent of the leading bit of a finite value other than zero. */
export function magnitude(x: Real): number {
  return x.exponent + bitLength(x.significand) - 1;
}

/** A finite value as a signed multiple of `2^exponent`, which must be no more than its own exponent. */
export function inUnitsOf(x: Real, exponent: number): bigint {
  return (x.negative ? -x.significand : x.significand) << BigInt(x.exponent - exponent);
}

export function negate(x: Real): Real {
  return { ...x, negative: !x.negative };
}

/** Rounds a finite value to a multiple of `2^exponent`. The result has that exponent. */
export function roundAt(x: Real, exponent: number, rounding: number): Real {
  const dropped = BigInt(exponent - x.exponent);
  const kept = x.significand >> dropped;
  const rest = dropped > 0n ? x.significand - (kept << dropped) : 0n;
  if (rest === 0n) return finite(x.negative, kept, exponent);
  const half = 1n << (dropped - 1n);
  const away = rounding === NEAREST ? rest + (kept & 1n) > half : rounding === (x.negative ? DOWN : UP);
  return finite(x.negative, away ? kept + 1n : kept, exponent);
}

/** Rounds to a signed integer of `bits` bits. What does not fit gives the most negative one, the "indefinite". */
export function toInteger(x: Real, bits: number, rounding: number): bigint {
  const value = x.kind === "finite" ? inUnitsOf(roundAt(x, 0, rounding), 0) : null;
  return value !== null && BigInt.asIntN(bits, value) === value ? value : -(1n << BigInt(bits - 1));
}

/** The rounding mode only decides the sign of a sum that cancels. */
export function sum(x: Real, y: Real, rounding: number): Real {
  if (x.kind === "infinite") return y.kind === "infinite" && x.negative !== y.negative ? DEFAULT_NAN : x;
  if (y.kind === "infinite") return y;
  const exponent = Math.min(x.exponent, y.exponent);
  const total = inUnitsOf(x, exponent) + inUnitsOf(y, exponent);
  if (total !== 0n) return fromInteger(total, exponent);
  return finite(x.negative === y.negative ? x.negative : rounding === DOWN, 0n, 0);
}

export function difference(x: Real, y: Real, rounding: number): Real {
  return sum(x, negate(y), rounding);
}

export function product(x: Real, y: Real): Real {
  const negative = x.negative !== y.negative;
  if (x.kind === "infinite" || y.kind === "infinite") return isZero(x) || isZero(y) ? DEFAULT_NAN : infinity(negative);
  return finite(negative, x.significand * y.significand, x.exponent + y.exponent);
}

function truncated(negative: boolean, significand: bigint, exponent: number, isExact: boolean): Real {
  return finite(negative, (significand << 1n) | (isExact ? 0n : 1n), exponent - 1);
}

export function quotient(x: Real, y: Real): Real {
  const negative = x.negative !== y.negative;
  if (x.kind === "infinite") return y.kind === "infinite" ? DEFAULT_NAN : infinity(negative);
  if (y.kind === "infinite") return finite(negative, 0n, 0);
  if (isZero(y)) return isZero(x) ? DEFAULT_NAN : infinity(negative);
  const scale = WORKING_BITS + bitLength(y.significand);
  const dividend = x.significand << BigInt(scale);
  const exponent = x.exponent - y.exponent - scale;
  return truncated(negative, dividend / y.significand, exponent, dividend % y.significand === 0n);
}

export function squareRoot(x: Real): Real {
  if (isZero(x)) return x;
  if (x.negative) return DEFAULT_NAN;
  if (x.kind === "infinite") return x;
  const scale = 2 * WORKING_BITS + (x.exponent & 1);
  const square = x.significand << BigInt(scale);
  // Newton's method falls towards the root from above.
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  while (root * root > square) root = (root + square / root) >> 1n;
  return truncated(false, root, (x.exponent - scale) / 2, root * root === square);
}

/** -1, 0 or 1 as `x` is less than, equal to or greater than `y`. NaN if either is a NaN. */
export function order(x: Real, y: Real): number {
  if (x.kind === "nan" || y.kind === "nan") return Number.NaN;
  const gap = difference(x, y, NEAREST);
  if (gap.kind === "nan" || isZero(gap)) return 0;
  return gap.negative ? -1 : 1;
}
