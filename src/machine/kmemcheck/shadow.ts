import {
  type Address,
  PAGE_MASK,
  PAGE_SHIFT,
  PAGE_SIZE,
  type PhysicalAddress,
  pageOffset,
} from "../../events/address.js";
import { INITIALIZED, type Shadow, type ShadowMarkEvent } from "../../events/kmemcheck.js";
import { isDirect } from "../../events/memory-map.js";
import { NO_SHADOW, shadowLookup } from "../../reducers/frames.js";
import { pageAt } from "../../reducers/page-store.js";
import { chargeForFill } from "../kernel/frames.js";
import type { Machine } from "../machine.js";

type Marker = ShadowMarkEvent["by"];

/** The state of the first byte that is not initialized, if there is one. */
function worstOf(states: Uint8Array, start: number, size: number): Shadow {
  for (let i = start; i < start + size; i++) if (states[i] !== INITIALIZED) return states[i] & 3;
  return states[start] & 3;
}

/** What a read of bytes with these states finds. One of size 0 tests the first byte all the same. */
export function verdict(machine: Machine, states: Uint8Array, start: number, size: number): Shadow {
  if (!machine.state.kernel.config.partialOk) return worstOf(states, start, size);
  // Compilers often load more than they need and mask the rest away.
  for (let i = start; i < start + size; i++) if (states[i] === INITIALIZED) return INITIALIZED;
  return states[start] & 3;
}

/** `kmemcheck_shadow_test`, within one page. */
export function testShadow(machine: Machine, shadow: PhysicalAddress, size: number): Shadow {
  return verdict(machine, pageAt(machine.state.memory, shadow >> PAGE_SHIFT).bytes, shadow & PAGE_MASK, size);
}

/** `kmemcheck_shadow_set`, within one page. There is an event only if a byte changes. */
export function markInitialized(
  machine: Machine,
  by: Marker,
  address: Address,
  shadow: PhysicalAddress,
  size: number,
): void {
  const { bytes } = pageAt(machine.state.memory, shadow >> PAGE_SHIFT);
  if (size === 0 || worstOf(bytes, shadow & PAGE_MASK, size) === INITIALIZED) return;
  machine.emit({ type: "shadow.mark", by, address, shadow, size, state: INITIALIZED });
}

/** Marks bytes of one block of pages, whose shadow lies in one piece. It does nothing if the block is not tracked. */
export function markBlock(machine: Machine, by: Marker, address: Address, size: number, state: Shadow): void {
  const shadow = shadowLookup(machine.state, address);
  if (shadow === NO_SHADOW) return;
  machine.emit({ type: "shadow.mark", by, address, shadow, size, state });
  chargeForFill(machine, size);
}

/** `kmemcheck_mark_initialized` and its kin, for any range. */
export function markRange(machine: Machine, address: Address, size: number, state: Shadow): void {
  for (let at = address; at < address + size && isDirect(at); ) {
    const count = Math.min(address + size - at, PAGE_SIZE - pageOffset(at));
    markBlock(machine, "kmemcheck_mark", at, count, state);
    at += count;
  }
}
