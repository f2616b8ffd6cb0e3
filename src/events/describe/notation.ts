import { type Address, hexAddress, hexHalves } from "../address.js";
import { MODE_DISABLED, MODE_ONE_SHOT } from "../kmemcheck.js";
import {
  PTE_ACCESSED,
  PTE_DIRTY,
  PTE_GLOBAL,
  PTE_HIDDEN,
  PTE_NO_EXECUTE,
  PTE_PRESENT,
  PTE_UNCACHED,
  PTE_USER,
  PTE_WRITABLE,
  type Pte,
} from "../mmu.js";
import { AF, CF, DF, IF, OF, PF, SF, TF, ZF } from "../registers.js";
import { type ByteString, decodeUtf8, printableLine } from "../text.js";
import type { Names } from "./description.js";

// How values are written, in every command and in the debugger.

/** A 64-bit value in JSON. */
export function hex64(value: number): string {
  return `0x${hexAddress(value)}`;
}

/** Without leading zeros. */
export function shortHex(low: number, high = 0): string {
  if (high === 0) return `0x${(low >>> 0).toString(16)}`;
  return `0x${(high >>> 0).toString(16)}${(low >>> 0).toString(16).padStart(8, "0")}`;
}

export function hexByte(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

export function hexBytes(bytes: ByteString): string {
  return Buffer.from(bytes, "latin1").toString("hex");
}

/** The eight bytes of an entry as they lie in memory. */
export function hexPte(pte: Pte): string {
  return hexHalves(pte & ~PTE_NO_EXECUTE, pte & PTE_NO_EXECUTE);
}

export const PTE_BITS = {
  PRESENT: PTE_PRESENT,
  HIDDEN: PTE_HIDDEN,
  RW: PTE_WRITABLE,
  USER: PTE_USER,
  UNCACHED: PTE_UNCACHED,
  ACCESSED: PTE_ACCESSED,
  DIRTY: PTE_DIRTY,
  GLOBAL: PTE_GLOBAL,
  NX: PTE_NO_EXECUTE,
} as const;

export const FLAG_BITS = { TF, IF, DF, CF, PF, AF, ZF, SF, OF } as const;

/** The names of the bits that are set. */
export function bitNames(value: number, bits: Readonly<Record<string, number>>): string[] {
  return Object.keys(bits).filter((name) => value & bits[name]);
}

export const LEVEL_NAMES: Readonly<Record<number, string>> = { 4: "PGD", 3: "PUD", 2: "PMD", 1: "PTE" };

export function modeName(mode: number): string {
  return mode === MODE_DISABLED ? "disabled" : mode === MODE_ONE_SHOT ? "one-shot" : "enabled";
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function clipped(text: string, width: number): string {
  return text.length <= width ? text : `${text.slice(0, width - 3)}...`;
}

/** The start of some output, in quotes and on one line. */
export function quoted(text: ByteString, width: number): string {
  // A character takes at most four bytes, so this much fills the width.
  return `"${clipped(printableLine(decodeUtf8(text.slice(0, 4 * width + 4))), width)}"`;
}

/** A symbol if the address has one. */
export function named(address: Address, names: Names): string {
  return names.symbol(address) ?? hexAddress(address);
}

/** An instruction's address, with its source line if that is the user's. */
export function codeAt(address: Address, names: Names): string {
  const place = names.place(address);
  return place === null ? named(address, names) : `${named(address, names)} (${place})`;
}

/** Where in the user's code a call into the kernel came from, to end a line with. */
export function fromSite(site: Address, names: Names): string {
  return site === 0 ? "" : `, from ${names.place(site) ?? named(site, names)}`;
}
