import { type Address, pageBase } from "../../events/address.js";
import type { ObjectAllocEvent, ObjectFreeEvent } from "../../events/allocator.js";
import { type FaultEvent, PAGE_FAULT } from "../../events/cpu.js";
import type { CheckEvent, HideEvent, ShadowCopyEvent, ShadowMarkEvent, ShowEvent } from "../../events/kmemcheck.js";
import { NO_SLOT, type PteChangeEvent, type TlbFillEvent, type TlbFlushEvent } from "../../events/mmu.js";
import { TLB_SLOTS } from "../../reducers/tlb.js";
import { ACCESS, HIDER, MAPPER, MARKER } from "./event-schema.js";
import { MAX_ACCESS, MAX_CACHES, MAX_SPAN } from "./limits.js";
import type { FieldReader, FieldWriter } from "./prediction.js";
import { readPhysical } from "./step-fields.js";

// The fields of the events that come with every tracked access and allocation. Each `write` function has its `read`
// beside it. A field that follows from the address is stored as its difference from that, which stays the same from one
// page to the next, so most cycles cost only the address that faulted.

/** Where a page's entry would be if all page tables lay in a row. */
function entryOffset(address: Address): number {
  return address >> 9;
}

/** Takes the TLB set out of a slot's number, or puts it back. */
function toggleSet(slot: number, page: Address): number {
  return slot === NO_SLOT ? NO_SLOT : slot ^ ((page >> 10) & 0x3c);
}

/** Only for a page fault. */
export function writeFault(out: FieldWriter, event: FaultEvent): void {
  out.moving(event.address);
  out.same(event.errorCode);
  out.address = event.address;
}

export function readFault(input: FieldReader): FaultEvent {
  const address = input.moving();
  input.address = address;
  return { type: "cpu.fault", vector: PAGE_FAULT, rip: input.rip, address, errorCode: input.same() };
}

export function writeCheck(out: FieldWriter, event: CheckEvent): void {
  out.near(event.address, out.address);
  out.three(ACCESS.write(event.access), event.size, event.found);
  out.address = event.address;
}

export function readCheck(input: FieldReader): CheckEvent {
  const address = input.near(input.address);
  input.address = address;
  return {
    type: "kmemcheck.check",
    access: ACCESS.read(input.same()),
    address,
    size: input.within(0, MAX_ACCESS),
    found: input.within(0, 255),
  };
}

export function writePteChange(out: FieldWriter, event: PteChangeEvent): void {
  const low = event.address | 0;
  out.near(event.address, pageBase(out.address));
  out.three((event.before - low) | 0, MAPPER.write(event.by), event.level);
  out.two((event.entry - entryOffset(low)) | 0, event.after ^ event.before);
}

export function readPteChange(input: FieldReader): PteChangeEvent {
  const address = input.near(pageBase(input.address));
  const before = ((address | 0) + input.same()) | 0;
  return {
    type: "pte.change",
    by: MAPPER.read(input.same()),
    level: input.within(1, 4),
    address,
    entry: readPhysical(input, entryOffset(address)),
    before,
    after: before ^ input.same(),
  };
}

export function writeFlush(out: FieldWriter, event: TlbFlushEvent): void {
  out.near(event.address, pageBase(out.address));
  out.two(MAPPER.write(event.by), toggleSet(event.slot, event.address));
}

export function readFlush(input: FieldReader): TlbFlushEvent {
  const address = input.near(pageBase(input.address));
  const by = MAPPER.read(input.same());
  return { type: "tlb.flush", by, address, slot: toggleSet(input.within(NO_SLOT, TLB_SLOTS - 1), address) };
}

export function writeFill(out: FieldWriter, event: TlbFillEvent): void {
  out.near(event.address, pageBase(out.address));
  out.two(toggleSet(event.slot, event.address), (event.pte - (event.address | 0)) | 0);
}

export function readFill(input: FieldReader): TlbFillEvent {
  const address = input.near(pageBase(input.address));
  const slot = toggleSet(input.within(0, TLB_SLOTS - 1), address);
  return { type: "tlb.fill", address, slot, pte: ((address | 0) + input.same()) | 0 };
}

export function writeShow(out: FieldWriter, event: ShowEvent): void {
  out.two(event.savedFlags ^ out.flags, event.flags ^ out.flags);
  out.flags = event.flags;
}

export function readShow(input: FieldReader): ShowEvent {
  const savedFlags = input.flags ^ input.same();
  input.flags ^= input.same();
  return { type: "kmemcheck.show", savedFlags, flags: input.flags };
}

export function writeHide(out: FieldWriter, event: HideEvent): void {
  out.two(event.flags ^ out.flags, HIDER.write(event.by));
  out.flags = event.flags;
}

export function readHide(input: FieldReader): HideEvent {
  input.flags ^= input.same();
  return { type: "kmemcheck.hide", by: HIDER.read(input.same()), flags: input.flags };
}

export function writeMark(out: FieldWriter, event: ShadowMarkEvent): void {
  out.near(event.address, out.address);
  out.three(MARKER.write(event.by), (event.shadow - (event.address | 0)) | 0, event.size);
  out.same(event.state);
  out.address = event.address;
}

export function readMark(input: FieldReader): ShadowMarkEvent {
  const address = input.near(input.address);
  input.address = address;
  return {
    type: "shadow.mark",
    by: MARKER.read(input.same()),
    address,
    shadow: readPhysical(input, address | 0),
    size: input.within(0, MAX_SPAN),
    state: input.within(0, 255),
  };
}

export function writeCopy(out: FieldWriter, event: ShadowCopyEvent): void {
  out.moving(event.source);
  out.near(event.address, out.address);
  out.three((event.shadow - (event.address | 0)) | 0, event.size, event.states);
}

export function readCopy(input: FieldReader): ShadowCopyEvent {
  const source = input.moving();
  const address = input.near(input.address);
  return {
    type: "shadow.copy",
    source,
    address,
    shadow: readPhysical(input, address | 0),
    size: input.within(0, 8),
    states: input.within(0, 0xffff),
  };
}

export function writeAlloc(out: FieldWriter, event: ObjectAllocEvent): void {
  out.near(event.address, out.address);
  out.three(event.cache, event.size, event.site);
  out.address = event.address;
}

export function readAlloc(input: FieldReader): ObjectAllocEvent {
  const address = input.near(input.address);
  input.address = address;
  const cache = input.within(0, MAX_CACHES - 1);
  return { type: "object.alloc", cache, address, size: input.within(0, MAX_SPAN), site: input.same() };
}

export function writeFree(out: FieldWriter, event: ObjectFreeEvent): void {
  out.near(event.address, out.address);
  out.two(event.cache, event.site);
  out.address = event.address;
}

export function readFree(input: FieldReader): ObjectFreeEvent {
  const address = input.near(input.address);
  input.address = address;
  return { type: "object.free", cache: input.within(0, MAX_CACHES - 1), address, site: input.same() };
}
