import type { Both } from "./difference.js";

/** The key of the item at a distance: null for one that must not be matched, undefined past the last in view. */
export type KeyAt<Key> = (distance: number) => Key | null | undefined;

/**
 * How many items to skip on each side to reach the nearest key that both have. If there is none, all that are in view.
 * It looks no further than it skips, so a whole comparison stays linear.
 */
export function resynchronise<Key>(keyAt: Both<KeyAt<Key>>): Both<number> {
  const seenInA = new Map<Key, number>();
  const seenInB = new Map<Key, number>();
  const inView = { a: 0, b: 0 };
  for (let distance = 0; inView.a === distance || inView.b === distance; distance++) {
    const a = inView.a === distance ? keyAt.a(distance) : undefined;
    const b = inView.b === distance ? keyAt.b(distance) : undefined;
    if (a !== undefined) inView.a++;
    if (b !== undefined) inView.b++;
    if (a !== undefined && a !== null && !seenInA.has(a)) seenInA.set(a, distance);
    if (b !== undefined && b !== null && !seenInB.has(b)) seenInB.set(b, distance);
    const earlierInB = a === undefined || a === null ? undefined : seenInB.get(a);
    const earlierInA = b === undefined || b === null ? undefined : seenInA.get(b);
    if (earlierInB !== undefined && earlierInB <= (earlierInA ?? distance)) return { a: distance, b: earlierInB };
    if (earlierInA !== undefined) return { a: earlierInA, b: distance };
  }
  return inView;
}
