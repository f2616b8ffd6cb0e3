import { type Address, PAGE_SIZE } from "../../events/address.js";
import type { CacheLayout } from "../../events/allocator.js";
import { FREED, INITIALIZED, MODE_DISABLED, UNALLOCATED, UNINITIALIZED } from "../../events/kmemcheck.js";
import { physicalOf, virtualOf } from "../../events/memory-map.js";
import { NO_SHADOW, shadowLookup } from "../../reducers/frames.js";
import { releaseFrames, takeFrames } from "../kernel/frames.js";
import { GFP_NOTRACK, GFP_ZERO } from "../kernel/gfp.js";
import type { Machine } from "../machine.js";
import { hidePages, showPages } from "./pte.js";
import { markBlock } from "./shadow.js";

// What the allocators tell kmemcheck. The hooks for new pages return false if there is no memory for their shadow.

function isEnabled(machine: Machine): boolean {
  return machine.state.kmemcheck.mode !== MODE_DISABLED;
}

/** `kmemcheck_alloc_shadow` */
function allocShadow(machine: Machine, address: Address, pages: number): boolean {
  const shadow = takeFrames(machine, pages, "shadow");
  if (shadow === null) return false;
  machine.emit({ type: "shadow.attach", address, pages, shadow: physicalOf(shadow) });
  hidePages(machine, address, pages);
  return true;
}

/** `kmemcheck_free_shadow` */
export function freeShadow(machine: Machine, address: Address, pages: number): void {
  const shadow = shadowLookup(machine.state, address);
  if (shadow === NO_SHADOW) return;
  showPages(machine, address, pages);
  machine.emit({ type: "shadow.detach", address, pages });
  releaseFrames(machine, virtualOf(shadow), pages);
}

/** `kmemcheck_pagealloc_alloc` */
export function trackPages(machine: Machine, address: Address, pages: number, flags: number): boolean {
  if (!isEnabled(machine) || flags & GFP_NOTRACK) return true;
  if (!allocShadow(machine, address, pages)) return false;
  const state = flags & GFP_ZERO ? INITIALIZED : UNINITIALIZED;
  markBlock(machine, "kmemcheck_pagealloc_alloc", address, pages * PAGE_SIZE, state);
  return true;
}

/** The part of `kmem_getpages` that tracks a new slab. */
export function trackSlab(machine: Machine, address: Address, cache: CacheLayout): boolean {
  if (!isEnabled(machine) || cache.notrack) return true;
  if (!allocShadow(machine, address, cache.slabPages)) return false;
  const state = cache.hasConstructor ? UNINITIALIZED : UNALLOCATED;
  markBlock(machine, "kmem_getpages", address, cache.slabPages * PAGE_SIZE, state);
  return true;
}

/** `kmemcheck_slab_alloc` */
export function markAllocated(machine: Machine, object: Address, cache: CacheLayout, flags: number): void {
  if (flags & (GFP_ZERO | GFP_NOTRACK) || !isEnabled(machine)) {
    markBlock(machine, "kmemcheck_slab_alloc", object, cache.size, INITIALIZED);
  } else if (!cache.hasConstructor) {
    markBlock(machine, "kmemcheck_slab_alloc", object, cache.size, UNINITIALIZED);
  }
}

/** `kmemcheck_slab_free`. What a constructor wrote, and what RCU readers may still read, outlives the free. */
export function markFreed(machine: Machine, object: Address, cache: CacheLayout): void {
  if (cache.hasConstructor || cache.typesafeByRcu) return;
  markBlock(machine, "kmemcheck_slab_free", object, cache.size, FREED);
}
