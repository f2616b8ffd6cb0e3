import { frameOf } from "../events/memory-map.js";
import { printableLine } from "../events/text.js";
import { FRAME, NO_SHADOW, shadowLookup } from "../reducers/frames.js";
import { type Block, blocks, type HeapObject, isProgramBlock, objectsOf } from "../reducers/heap.js";
import { cacheNumberAt, objectsPerSlab } from "../reducers/slab.js";
import type { MachineState } from "../reducers/state.js";

/** A line of `/proc/slabinfo`. */
export interface CacheView {
  readonly number: number;
  /** Safe for a terminal. */
  readonly name: string;
  readonly size: number;
  readonly live: number;
  readonly capacity: number;
  readonly slabs: number;
  readonly flags: readonly string[];
}

/** The caches that exist, but for the size classes that have no slab. */
export function cacheViews({ slab }: MachineState): CacheView[] {
  return slab.caches.flatMap(({ layout, destroyed, slabs, live }, number) => {
    if (destroyed || (slabs === 0 && layout.name === `kmalloc-${layout.size}`)) return [];
    const flags = [
      ...(layout.hasConstructor ? ["constructor"] : []),
      ...(layout.notrack ? ["SLAB_NOTRACK"] : []),
      ...(layout.typesafeByRcu ? ["SLAB_TYPESAFE_BY_RCU"] : []),
    ];
    const capacity = slabs * objectsPerSlab(layout);
    return [{ number, name: printableLine(layout.name), size: layout.size, live, capacity, slabs, flags }];
  });
}

/** A slab, or a block of pages that the program owns. Pass it to `objectsOf` for its objects. */
export interface SlabView extends Block {
  /** Null for a block of pages. */
  readonly cache: number | null;
  readonly live: number;
  readonly tracked: boolean;
}

/** Ascending by address. There may be tens of thousands, so take what is needed. */
export function* slabViews(state: MachineState): Generator<SlabView> {
  for (const block of blocks(state)) {
    const isSlab = block.use === "slab";
    if (!isSlab && !isProgramBlock(block.use)) continue;
    yield {
      ...block,
      cache: isSlab ? cacheNumberAt(state, block.address) : null,
      live: isSlab ? FRAME.live.get(state.frames.table, frameOf(block.address)) : 1,
      tracked: shadowLookup(state, block.address) !== NO_SHADOW,
    };
  }
}

/** The objects that have ever been handed out, live or freed, ascending by address. */
export function* usedObjects(state: MachineState): Generator<HeapObject> {
  for (const slab of slabViews(state)) {
    for (const object of objectsOf(state, slab)) if (object.status !== "unallocated") yield object;
  }
}

/** Searching is linear, and a debugger does it at every step. */
const MAX_SEARCHED_OBJECTS = 1 << 14;

/** The object that holds the program's nth allocation. Null once it is reused, or if it lies deep in a large heap. */
export function allocationNumbered(state: MachineState, serial: number): HeapObject | null {
  let left = MAX_SEARCHED_OBJECTS;
  for (const object of usedObjects(state)) {
    if (object.serial === serial) return object;
    if (--left === 0) break;
  }
  return null;
}
