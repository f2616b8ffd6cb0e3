import { type Address, PAGE_SIZE, pageOffset } from "../../events/address.js";
import { INITIALIZED } from "../../events/kmemcheck.js";
import { NO_SHADOW, shadowLookup } from "../../reducers/frames.js";
import { readByte } from "../../reducers/page-store.js";
import type { Machine } from "../machine.js";
import { saveError } from "./error-queue.js";
import { verdict } from "./shadow.js";

/** The shadow of the bytes in flight. It is filled anew for each copy. */
const carried = new Uint8Array(8);

/**
 * `kmemcheck_copy`: a `movs` moves shadow along with the bytes, so copying a half-filled struct is silent. Only bytes
 * that leave tracked memory are tested, since nothing could catch them later.
 */
export function checkCopy(machine: Machine, source: Address, destination: Address, size: number): void {
  const inSourcePage = Math.min(size, PAGE_SIZE - pageOffset(source));
  pickUp(machine, source, 0, inSourcePage);
  if (inSourcePage < size) pickUp(machine, source + inSourcePage, inSourcePage, size);

  const inDestinationPage = Math.min(size, PAGE_SIZE - pageOffset(destination));
  putDown(machine, source, destination, 0, inDestinationPage);
  if (inDestinationPage < size) {
    putDown(machine, source + inDestinationPage, destination + inDestinationPage, inDestinationPage, size);
  }

  const found = verdict(machine, carried, 0, size);
  if (found !== INITIALIZED) saveError(machine, source, size, found);
}

/** Takes bytes `from` up to `to` of the copy from one page. Untracked bytes count as initialized. */
function pickUp(machine: Machine, address: Address, from: number, to: number): void {
  const shadow = shadowLookup(machine.state, address);
  for (let i = from; i < to; i++) {
    carried[i] = shadow === NO_SHADOW ? INITIALIZED : readByte(machine.state.memory, shadow + i - from) & 3;
  }
  if (shadow === NO_SHADOW) return;
  machine.emit({ type: "kmemcheck.check", access: "copy-from", address, size: to - from, found: carried[from] });
}

/** Gives them to one page, if it is tracked. They are then that page's concern, and count as initialized here. */
function putDown(machine: Machine, source: Address, address: Address, from: number, to: number): void {
  const shadow = shadowLookup(machine.state, address);
  if (shadow === NO_SHADOW) return;
  const size = to - from;
  const found = readByte(machine.state.memory, shadow) & 3;
  machine.emit({ type: "kmemcheck.check", access: "copy-to", address, size, found });
  let states = 0;
  for (let i = to - 1; i >= from; i--) {
    states = (states << 2) | carried[i];
    carried[i] = INITIALIZED;
  }
  machine.announce({ type: "shadow.copy", source, address, shadow, size, states });
}
