import { type Address, PAGE_SIZE, type PhysicalAddress } from "../../events/address.js";
import { PTE_HIDDEN, PTE_PRESENT } from "../../events/mmu.js";
import { NO_ENTRY, readEntry } from "../../reducers/page-tables.js";
import type { Machine } from "../machine.js";
import { directMapEntry, flushTlb, setPte } from "../mmu/mapping.js";

/** `kmemcheck_pte_lookup`: where a tracked page's PTE is, or NO_ENTRY. HIDDEN stays set while the page is shown. */
export function pteLookup({ state }: Machine, address: Address): PhysicalAddress {
  const entry = directMapEntry(state, address);
  return entry !== NO_ENTRY && readEntry(state.memory, entry) & PTE_HIDDEN ? entry : NO_ENTRY;
}

/** `kmemcheck_show_addr`. Returns whether the page is tracked. */
export function showAddress(machine: Machine, address: Address): boolean {
  const entry = pteLookup(machine, address);
  if (entry === NO_ENTRY) return false;
  setPte(machine, "kmemcheck_show_addr", address, entry, readEntry(machine.state.memory, entry) | PTE_PRESENT);
  flushTlb(machine, "kmemcheck_show_addr", address);
  return true;
}

/** `kmemcheck_hide_addr`. Returns whether the page is tracked. */
export function hideAddress(machine: Machine, address: Address): boolean {
  const entry = pteLookup(machine, address);
  if (entry === NO_ENTRY) return false;
  setPte(machine, "kmemcheck_hide_addr", address, entry, readEntry(machine.state.memory, entry) & ~PTE_PRESENT);
  // The step left the page in the TLB. Without this flush the CPU would never look at the PTE again.
  if (!machine.state.kernel.config.inject.includes("skip-flush")) flushTlb(machine, "kmemcheck_hide_addr", address);
  return true;
}

/** `kmemcheck_hide_pages`: starts tracking pages of the direct map. */
export function hidePages(machine: Machine, first: Address, pages: number): void {
  for (let page = first; page < first + pages * PAGE_SIZE; page += PAGE_SIZE) {
    const entry = directMapEntry(machine.state, page);
    const absent = readEntry(machine.state.memory, entry) & ~PTE_PRESENT;
    setPte(machine, "kmemcheck_hide_pages", page, entry, absent);
    setPte(machine, "kmemcheck_hide_pages", page, entry, absent | PTE_HIDDEN);
    flushTlb(machine, "kmemcheck_hide_pages", page);
  }
}

/** `kmemcheck_show_pages`: stops tracking them. */
export function showPages(machine: Machine, first: Address, pages: number): void {
  for (let page = first; page < first + pages * PAGE_SIZE; page += PAGE_SIZE) {
    const entry = directMapEntry(machine.state, page);
    const present = readEntry(machine.state.memory, entry) | PTE_PRESENT;
    setPte(machine, "kmemcheck_show_pages", page, entry, present);
    setPte(machine, "kmemcheck_show_pages", page, entry, present & ~PTE_HIDDEN);
    flushTlb(machine, "kmemcheck_show_pages", page);
  }
}
