import { type Address, hexAddress, PAGE_SIZE, pageBase, pageOffset, pagesFor } from "../../events/address.js";
import { FAULT_FETCH, FAULT_WRITE } from "../../events/cpu.js";
import { MMAP_END, MMAP_START, physicalOf, virtualOf } from "../../events/memory-map.js";
import { PTE_FRAME, PTE_GLOBAL, PTE_USER } from "../../events/mmu.js";
import { areaAt } from "../../reducers/kernel.js";
import { lookupAddress, NO_ENTRY } from "../../reducers/page-tables.js";
import type { Machine } from "../machine.js";
import { PAGE_KERNEL, PAGE_KERNEL_RO, TABLE_SPAN, unmapPage } from "../mmu/mapping.js";
import { MAX_AREAS, mapPage, reserveArea, tablesToMap } from "./address-space.js";
import { callSite } from "./call-site.js";
import { clearDirect, haveFrames, releaseFrames, takePromisedFrames } from "./frames.js";
import { oops } from "./stop.js";

const PROT_READ = 1;
const PROT_WRITE = 2;

/** Anonymous memory with no page behind it yet. 0 if there is no room. */
export function mmap(machine: Machine, size: number, protection: number): Address {
  const access = protection & PROT_WRITE ? "write" : protection & PROT_READ ? "read" : "none";
  return reserveArea(machine, { kind: "user", access, size: pagesFor(size) * PAGE_SIZE }, MMAP_START, MMAP_END) ?? 0;
}

export function munmap(machine: Machine, address: Address, size: number): boolean {
  const { state } = machine;
  const end = address + pagesFor(size) * PAGE_SIZE;
  if (size === 0 || pageOffset(address) !== 0 || address < MMAP_START || end > MMAP_END) return false;
  // Unmapping the middle of an area makes two of it.
  const around = areaAt(state.kernel, address - 1);
  if (around !== null && around === areaAt(state.kernel, end) && state.kernel.areas.length >= MAX_AREAS) return false;
  for (let page = address; page < end; page += PAGE_SIZE) {
    if (lookupAddress(state, page) === NO_ENTRY) page += TABLE_SPAN - (page % TABLE_SPAN) - PAGE_SIZE;
    const pte = unmapPage(machine, "zap_page_range", page);
    if (pte !== 0) releaseFrames(machine, virtualOf(pte & PTE_FRAME), 1);
  }
  machine.emit({ type: "area.unmap", address, size: end - address, site: callSite(machine) });
  return true;
}

/** `do_anonymous_page`: maps a zeroed page at its first touch. Returns false if the access is not allowed. */
export function faultInUserPage(machine: Machine, address: Address, errorCode: number): boolean {
  const area = areaAt(machine.state.kernel, address);
  if (area?.kind !== "user" || area.access === "none" || errorCode & FAULT_FETCH) return false;
  if (errorCode & FAULT_WRITE && area.access !== "write") return false;
  if (!haveFrames(machine, 1 + tablesToMap(1))) {
    oops(machine, { cause: "fault", message: `Out of memory: no page for ${hexAddress(address)}`, errorCode, address });
    return true;
  }
  const frame = takePromisedFrames(machine, 1, "user");
  clearDirect(machine, frame, PAGE_SIZE);
  const rights = (area.access === "write" ? PAGE_KERNEL : PAGE_KERNEL_RO) & ~PTE_GLOBAL;
  mapPage(machine, "do_anonymous_page", pageBase(address), physicalOf(frame) | rights | PTE_USER);
  return true;
}
