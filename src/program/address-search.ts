import type { Address } from "../events/address.js";

/** The index of the last of these ascending items that starts at or before an address, or -1. */
export function lastStartingBy<T>(items: readonly T[], address: Address, startOf: (item: T) => Address): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle]) <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
