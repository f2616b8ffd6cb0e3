import type { Address } from "../events/address.js";
import type { HeapObject } from "../reducers/heap.js";
import type { Direction, Query, Search } from "./search.js";
import type { Timeline } from "./timeline.js";

/** The position just after the current function returns, or just before it was called. */
export declare function outOfFunction(timeline: Timeline, from: number, direction: Direction): Search<number | null>;

export interface ShadowOrigin {
  /** The `shadow.mark` or `shadow.copy` event. */
  readonly index: number;
  readonly kind: "allocation" | "free" | "write" | "copy" | "new-slab" | "report" | "annotation";
  /** For a copy, where the byte came from. Ask again with it at position `index - 1`. */
  readonly source: Address | null;
}

/** Where a byte got the shadow that it has at `position`. */
export declare function shadowOrigin(
  timeline: Timeline,
  address: Address,
  position: number,
): Search<ShadowOrigin | null>;

/** One allocation, as a selection of the events about its bytes: pass it to `Timeline.events`. */
export interface ObjectLife {
  readonly object: HeapObject;
  /** The event that allocated it. */
  readonly from: number;
  /** The event that freed it, or the last of the run. */
  readonly to: number;
  readonly freed: boolean;
  readonly query: Query;
}

/** The life of the object that holds an address at `position`, or held it last. */
export declare function objectLife(timeline: Timeline, address: Address, position: number): Search<ObjectLife | null>;
