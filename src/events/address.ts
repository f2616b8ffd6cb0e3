/**
 * A canonical virtual address, held exactly in a number as its signed 64-bit value: ffff880000000000 is
 * -0x780000000000. That keeps BigInt off the hot path. Add, subtract and compare addresses with ordinary
 * arithmetic; bitwise operators see only the low 32 bits, so use the functions here.
 */
export type Address = number;

/** An offset into simulated RAM, which is below 2 GiB. */
export type PhysicalAddress = number;

export const PAGE_SHIFT = 12;
export const PAGE_SIZE = 4096;
export const PAGE_MASK = PAGE_SIZE - 1;

const TWO_TO_32 = 0x1_0000_0000;
const CANONICAL_LIMIT = 2n ** 47n;

export function pageOffset(address: Address): number {
  return address & PAGE_MASK;
}

export function pageBase(address: Address): Address {
  return address - (address & PAGE_MASK);
}

export function pagesFor(bytes: number): number {
  return Math.ceil(bytes / PAGE_SIZE);
}

/** Joins two 32-bit halves into a signed number, exact while it is below 2^53 in size. */
export function joinHalves(low: number, high: number): number {
  return high * TWO_TO_32 + (low >>> 0);
}

export function lowHalf(value: number): number {
  return value | 0;
}

export function highHalf(value: number): number {
  return Math.floor(value / TWO_TO_32) | 0;
}

/** Whether a 64-bit value with this upper half is an address that the MMU can translate. */
export function isCanonical(high: number): boolean {
  return (high << 16) >> 16 === high;
}

/** Sixteen hex digits, as the kernel prints a register. */
export function hexHalves(low: number, high: number): string {
  return (high >>> 0).toString(16).padStart(8, "0") + (low >>> 0).toString(16).padStart(8, "0");
}

/** Sixteen hex digits, as the kernel prints an address. */
export function hexAddress(address: Address): string {
  return hexHalves(lowHalf(address), highHalf(address));
}

/** The address of a 64-bit value, or null if it is not canonical. */
export function addressOf(value: bigint): Address | null {
  const signed = BigInt.asIntN(64, value);
  return signed >= -CANONICAL_LIMIT && signed < CANONICAL_LIMIT ? Number(signed) : null;
}

/** Reads up to sixteen hex digits, with or without `0x`. Null for other text or a non-canonical value. */
export function parseAddress(text: string): Address | null {
  const digits = /^(?:0x)?([0-9a-f]{1,16})$/i.exec(text)?.[1];
  return digits === undefined ? null : addressOf(BigInt(`0x${digits}`));
}
