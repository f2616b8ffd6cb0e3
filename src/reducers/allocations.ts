import { PAGE_SIZE } from "../events/address.js";
import type { Site } from "../events/allocator.js";
import { MAX_RAM } from "../events/memory-map.js";
import type { PageStore } from "./page-store.js";
import { Column } from "./record-table.js";
import type { MachineState } from "./state.js";

/**
 * Where each slab object and block of pages was last allocated and freed. A block's record has the number of its
 * head frame. Objects' records come after those, in a row for each slab.
 */
export interface AllocationsState {
  /** How many allocations the program has made. */
  count: number;
  nextRecord: number;
  table: PageStore;
}

export const NEVER_USED = 0;
export const LIVE = 1;
export const RELEASED = 2;

const RECORD_SIZE = 48;

export const ALLOCATION = {
  status: new Column(RECORD_SIZE, 0),
  requested: new Column(RECORD_SIZE, 4),
  allocSite: new Column(RECORD_SIZE, 8),
  freeSite: new Column(RECORD_SIZE, 12),
  /** The physical address of the next object on the free list, or 0. */
  nextFree: new Column(RECORD_SIZE, 16),
  serial: new Column(RECORD_SIZE, 24, true),
  allocEvent: new Column(RECORD_SIZE, 32, true),
  freeEvent: new Column(RECORD_SIZE, 40, true),
};

export function initialAllocations(): AllocationsState {
  return { count: 0, nextRecord: MAX_RAM / PAGE_SIZE, table: [] };
}

export function recordAllocation(
  { allocations, position }: MachineState,
  record: number,
  size: number,
  site: Site,
): void {
  const { table } = allocations;
  ALLOCATION.status.set(table, record, LIVE);
  ALLOCATION.requested.set(table, record, size);
  ALLOCATION.allocSite.set(table, record, site);
  ALLOCATION.serial.set(table, record, ++allocations.count);
  ALLOCATION.allocEvent.set(table, record, position);
}

export function recordFree({ allocations, position }: MachineState, record: number, site: Site): void {
  const { table } = allocations;
  if (ALLOCATION.status.get(table, record) !== LIVE) return;
  ALLOCATION.status.set(table, record, RELEASED);
  ALLOCATION.freeSite.set(table, record, site);
  ALLOCATION.freeEvent.set(table, record, position);
}
