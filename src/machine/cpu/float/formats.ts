import {
  bitLength,
  DEFAULT_NAN,
  DOWN,
  finite,
  infinity,
  isZero,
  magnitude,
  NEAREST,
  QUIET_BIT,
  type Real,
  roundAt,
  UP,
} from "./real.js";

/** A binary floating-point format: a sign, a biased exponent, and the significand. */
export interface Format {
  readonly size: number;
  readonly precision: number;
  /** How many bits of the significand are stored. Only the extended format stores the leading one. */
  readonly stored: bigint;
  readonly bias: number;
}

export const SINGLE: Format = { size: 4, precision: 24, stored: 23n, bias: 127 };
export const DOUBLE: Format = { size: 8, precision: 53, stored: 52n, bias: 1023 };
export const EXTENDED: Format = { size: 10, precision: 64, stored: 64n, bias: 16383 };

/** What an extended value reads as if it lacks the leading one that its exponent promises. No operation takes it. */
export const UNSUPPORTED: Real = { ...DEFAULT_NAN };

export function unpack(bits: bigint, { size, precision, stored, bias }: Format): Real {
  const negative = BigInt.asIntN(8 * size, bits) < 0n;
  const biased = Number(BigInt.asUintN(8 * size - 1, bits) >> stored);
  const leading = 1n << BigInt(precision - 1);
  const fraction = BigInt.asUintN(Number(stored), bits);
  const significand = biased === 0 ? fraction : fraction | leading;
  if (size === EXTENDED.size && significand !== fraction) return UNSUPPORTED;
  if (biased <= 2 * bias) return finite(negative, significand, Math.max(biased, 1) - bias - precision + 1);
  if (significand === leading) return infinity(negative);
  return { kind: "nan", negative, significand: significand << BigInt(64 - precision), exponent: 0 };
}

/** Rounds a value into a format, or to a lesser precision within that format's range. A NaN becomes quiet. */
export function pack(x: Real, format: Format, rounding: number, precision = format.precision): bigint {
  const { size, stored, bias } = format;
  const assemble = (biased: number, significand: bigint): bigint =>
    (BigInt(x.negative) << BigInt(8 * size - 1)) |
    (BigInt(biased) << stored) |
    BigInt.asUintN(Number(stored), significand);
  if (x.kind === "infinite") return assemble(2 * bias + 1, 1n << BigInt(format.precision - 1));
  if (x.kind === "nan") return assemble(2 * bias + 1, (x.significand | QUIET_BIT) >> BigInt(64 - format.precision));
  if (isZero(x)) return assemble(0, 0n);

  const padding = BigInt(format.precision - precision);
  const rounded = roundAt(x, Math.max(magnitude(x), 1 - bias) - precision + 1, rounding);
  const length = bitLength(rounded.significand);
  if (length < precision) return assemble(0, rounded.significand << padding);
  // Rounding up may have carried into one more bit.
  const exponent = rounded.exponent + length - 1;
  if (exponent <= bias)
    return assemble(exponent + bias, (rounded.significand >> BigInt(length - precision)) << padding);
  if (rounding === NEAREST || rounding === (x.negative ? DOWN : UP))
    return pack(infinity(x.negative), format, rounding);
  return assemble(2 * bias, -1n << padding);
}
