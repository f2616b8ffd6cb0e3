import { type Address, PAGE_SIZE } from "../events/address.js";
import type { FrameUse, Site } from "../events/allocator.js";
import { addressOfFrame, frameOf, isDirect, physicalOf } from "../events/memory-map.js";
import { ALLOCATION, LIVE, NEVER_USED } from "./allocations.js";
import { FRAME, frameUse } from "./frames.js";
import { cacheNumberAt, objectRecord, objectsPerSlab } from "./slab.js";
import type { MachineState } from "./state.js";

export interface Mention {
  readonly site: Site;
  readonly event: number;
}

/** A slab object or a block of pages, as the state knows it at one moment. */
export interface HeapObject {
  readonly address: Address;
  /** The usable size. */
  readonly size: number;
  /** Null for a block of pages. */
  readonly cache: number | null;
  readonly status: "unallocated" | "live" | "freed";
  /** The rest describes its latest allocation. Serials count the program's allocations from 1. */
  readonly requested: number;
  readonly serial: number;
  readonly allocated: Mention | null;
  readonly freed: Mention | null;
}

/** Whether a block of pages with this use was handed to the program. */
export function isProgramBlock(use: FrameUse): boolean {
  return use === "pages" || use === "large";
}

function describe(
  state: MachineState,
  record: number,
  address: Address,
  size: number,
  cache: number | null,
): HeapObject {
  const { table } = state.allocations;
  const code = ALLOCATION.status.get(table, record);
  const status = code === NEVER_USED ? "unallocated" : code === LIVE ? "live" : "freed";
  const allocated = { site: ALLOCATION.allocSite.get(table, record), event: ALLOCATION.allocEvent.get(table, record) };
  const freed = { site: ALLOCATION.freeSite.get(table, record), event: ALLOCATION.freeEvent.get(table, record) };
  return {
    address,
    size,
    cache,
    status,
    requested: ALLOCATION.requested.get(table, record),
    serial: ALLOCATION.serial.get(table, record),
    allocated: status === "unallocated" ? null : allocated,
    freed: status === "freed" ? freed : null,
  };
}

/** The object or block that holds an address. A freed block is known until one of its frames is used again. */
export function objectAt(state: MachineState, address: Address): HeapObject | null {
  if (!isDirect(address)) return null;
  const { frames } = state;
  const use = frameUse(frames, frameOf(address));
  const head = FRAME.head.get(frames.table, frameOf(address));
  const base = addressOfFrame(head);
  if (use === "slab") {
    const number = cacheNumberAt(state, address);
    const cache = state.slab.caches[number];
    const index = Math.floor((address - base) / cache.layout.stride);
    if (index >= objectsPerSlab(cache.layout)) return null;
    const start = base + index * cache.layout.stride;
    return describe(state, objectRecord(state, cache, physicalOf(start)), start, cache.layout.size, number);
  }
  if (use !== frameUse(frames, head) || !(use === "free" || isProgramBlock(use))) return null;
  const block = describe(state, head, base, FRAME.pages.get(frames.table, head) * PAGE_SIZE, null);
  return block.status !== "unallocated" && address < base + block.size ? block : null;
}

export interface Block {
  readonly address: Address;
  readonly pages: number;
  readonly use: FrameUse;
}

/** Every block of frames in use, ascending. */
export function* blocks({ frames }: MachineState): Generator<Block> {
  for (let frame = 0, left = frames.total - frames.free; frame < frames.total && left > 0; ) {
    const use = frameUse(frames, frame);
    const pages = use === "free" ? 1 : Math.max(FRAME.pages.get(frames.table, frame), 1);
    if (use !== "free") {
      left -= pages;
      yield { address: addressOfFrame(frame), pages, use };
    }
    frame += pages;
  }
}

/** The objects of a slab, whatever their status, or the block itself if the program owns it. */
export function* objectsOf(state: MachineState, block: Block): Generator<HeapObject> {
  const layout = block.use === "slab" ? state.slab.caches[cacheNumberAt(state, block.address)]?.layout : undefined;
  const count = layout ? objectsPerSlab(layout) : Number(isProgramBlock(block.use));
  for (let i = 0; i < count; i++) {
    const object = objectAt(state, block.address + i * (layout?.stride ?? 0));
    if (object) yield object;
  }
}
