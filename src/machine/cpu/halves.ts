// Conversions for the instructions that are rare or wide enough to work on BigInts.

/** The unsigned 64-bit value of two halves. */
export function bigOf(low: number, high: number): bigint {
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

export function lowOfBig(value: bigint): number {
  return Number(BigInt.asIntN(32, value)) | 0;
}

export function highOfBig(value: bigint): number {
  return lowOfBig(value >> 32n);
}
