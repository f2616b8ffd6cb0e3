import { type Address, type PhysicalAddress, pageBase } from "../events/address.js";
import { bitNames, hexPte, LEVEL_NAMES, PTE_BITS } from "../events/describe/notation.js";
import { NO_SLOT, PTE_FRAME, PTE_HIDDEN, PTE_PRESENT, type Pte } from "../events/mmu.js";
import { pteOf, walk } from "../reducers/page-tables.js";
import type { MachineState } from "../reducers/state.js";
import { EMPTY_SLOT, tlbSlot } from "../reducers/tlb.js";

export interface EntryView {
  /** Sixteen hex digits, as in memory. */
  readonly value: string;
  readonly frame: PhysicalAddress;
  readonly present: boolean;
  readonly hidden: boolean;
  /** The names of all the bits that are set, PRESENT and HIDDEN first. */
  readonly bits: readonly string[];
}

export interface WalkLevel extends EntryView {
  readonly level: number;
  /** PGD, PUD, PMD or PTE. */
  readonly name: string;
  readonly index: number;
  readonly entry: PhysicalAddress;
}

export interface TlbEntry extends EntryView {
  readonly slot: number;
  readonly page: Address;
  /** The page tables no longer say this, but the CPU goes on believing it. */
  readonly stale: boolean;
}

/** `shown` is a tracked page that is present. */
export type PageStatus = "present" | "shown" | "hidden" | "unmapped";

export interface PageWalk {
  readonly address: Address;
  /** From the top table down to the first entry that is not present. */
  readonly levels: readonly WalkLevel[];
  readonly status: PageStatus;
  readonly cached: TlbEntry | null;
}

function entryView(pte: Pte): EntryView {
  return {
    value: hexPte(pte),
    frame: pte & PTE_FRAME,
    present: (pte & PTE_PRESENT) !== 0,
    hidden: (pte & PTE_HIDDEN) !== 0,
    bits: bitNames(pte, PTE_BITS),
  };
}

function tlbEntry(state: MachineState, slot: number): TlbEntry {
  const page = state.tlb.pages[slot];
  const cached = state.tlb.ptes[slot];
  const stale = ((cached ^ pteOf(state, page)) & (PTE_PRESENT | PTE_FRAME)) !== 0;
  return { slot, page, stale, ...entryView(cached) };
}

/** The slots in use, in order. */
export function tlbEntries(state: MachineState): TlbEntry[] {
  return state.tlb.pages.flatMap((page, slot) => (page === EMPTY_SLOT ? [] : [tlbEntry(state, slot)]));
}

export function pageStatus(state: MachineState, address: Address): PageStatus {
  const pte = pteOf(state, address);
  if (pte & PTE_HIDDEN) return pte & PTE_PRESENT ? "shown" : "hidden";
  return pte & PTE_PRESENT ? "present" : "unmapped";
}

export function pageWalk(state: MachineState, address: Address): PageWalk {
  const slot = tlbSlot(state.tlb, pageBase(address));
  return {
    address,
    levels: walk(state, address).map(({ pte, ...step }) => ({
      ...step,
      name: LEVEL_NAMES[step.level],
      ...entryView(pte),
    })),
    status: pageStatus(state, address),
    cached: slot === NO_SLOT ? null : tlbEntry(state, slot),
  };
}
