import { type Address, PAGE_SIZE, type PhysicalAddress, pageOffset } from "../../events/address.js";
import type { MemoryWriteEvent } from "../../events/mmu.js";
import { type ByteString, decodeUtf8, toByteString } from "../../events/text.js";
import { readBytes } from "../../reducers/page-store.js";
import { NOT_MAPPED, resolve } from "../../reducers/page-tables.js";
import type { Machine } from "../machine.js";

// The kernel's own way into the runtime's buffers. It passes by the TLB and kmemcheck, and stops at an unmapped page.

interface Piece {
  readonly offset: number;
  readonly physical: PhysicalAddress;
  readonly size: number;
}

function* pieces({ state }: Machine, address: Address, total: number): Generator<Piece> {
  for (let offset = 0; offset < total; ) {
    const physical = resolve(state, address + offset);
    if (physical === NOT_MAPPED) return;
    const size = Math.min(total - offset, PAGE_SIZE - pageOffset(physical));
    yield { offset, physical, size };
    offset += size;
  }
}

export function readGuest(machine: Machine, address: Address, count: number): ByteString {
  let text = "";
  for (const { physical, size } of pieces(machine, address, count)) {
    text += toByteString(readBytes(machine.state.memory, physical, size));
  }
  return text;
}

/** A C string, cut to `limit` bytes. */
export function readGuestString(machine: Machine, address: Address, limit: number): string {
  return decodeUtf8(readGuest(machine, address, limit).split("\0")[0]);
}

export function writeGuest(machine: Machine, by: MemoryWriteEvent["by"], address: Address, text: ByteString): void {
  for (const { offset, physical, size } of pieces(machine, address, text.length)) {
    const bytes = text.slice(offset, offset + size);
    machine.emit({ type: "memory.write", by, address: address + offset, physical, bytes });
  }
}

/** Addresses or sizes as 64-bit words. */
export function wordsOf(values: readonly number[]): ByteString {
  return toByteString(new Uint8Array(BigInt64Array.from(values, BigInt).buffer));
}
