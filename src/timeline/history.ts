import type { Address } from "../events/address.js";
import type { MachineEvent } from "../events/event.js";
import type { ShadowMarkEvent } from "../events/kmemcheck.js";
import { callDepth } from "../reducers/cpu.js";
import { type HeapObject, objectAt } from "../reducers/heap.js";
import { MENTION, SHADOW } from "./footprint.js";
import { concerning, touching } from "./queries.js";
import { type Direction, find, type Query, type Search } from "./search.js";
import type { Timeline } from "./timeline.js";

// The searches that start from what the state says at a position.

/** The position just after the current function returns, or just before it was called. */
export function* outOfFunction(timeline: Timeline, from: number, direction: Direction): Search<number | null> {
  const depth = callDepth(timeline.stateAt(from).cpu);
  const forward = direction === "forward";
  const index = yield* find(timeline, forward ? from : from + 1, direction, {
    chunk: (summary) => summary.leastDepth < depth,
    event: (event) => event.type === "cpu.step" && event.flow !== "plain",
    value: ({ cpu }) => callDepth(cpu) < depth,
  });
  return forward || index === null ? index : index - 1;
}

export interface ShadowOrigin {
  /** The `shadow.mark` or `shadow.copy` event. */
  readonly index: number;
  readonly kind: "allocation" | "free" | "write" | "copy" | "new-slab" | "report" | "annotation";
  /** For a copy, where the byte came from. Ask again with it at position `index - 1`. */
  readonly source: Address | null;
}

const MARK_KINDS: Readonly<Record<ShadowMarkEvent["by"], ShadowOrigin["kind"]>> = {
  kmemcheck_slab_alloc: "allocation",
  kmemcheck_pagealloc_alloc: "allocation",
  kmemcheck_slab_free: "free",
  kmemcheck_write: "write",
  kmem_getpages: "new-slab",
  kmemcheck_read: "report",
  kmemcheck_mark: "annotation",
};

/** Where a byte got the shadow that it has at `position`. Null if it has none. */
export function* shadowOrigin(timeline: Timeline, address: Address, position: number): Search<ShadowOrigin | null> {
  const setting = touching(address, 1, SHADOW);
  const index = yield* find(timeline, position + 1, "backward", {
    ...setting,
    event: (event, number) => setting.event(event, number) && !("size" in event && event.size === 0),
  });
  if (index === null) return null;
  const event = timeline.eventAt(index);
  if (event.type === "shadow.copy") return { index, kind: "copy", source: event.source + (address - event.address) };
  return event.type === "shadow.mark" ? { index, kind: MARK_KINDS[event.by], source: null } : null;
}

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

function frees(event: MachineEvent, address: Address): boolean {
  return (event.type === "object.free" || event.type === "page.free") && event.address === address;
}

/** The life of the object that holds an address at `position`, or held it last. */
export function* objectLife(timeline: Timeline, address: Address, position: number): Search<ObjectLife | null> {
  const object = objectAt(timeline.stateAt(position), address);
  if (!object?.allocated) return null;
  const freeing: Query = { ...touching(object.address, 1, MENTION), event: (event) => frees(event, object.address) };
  const freed = object.freed?.event ?? (yield* find(timeline, position, "forward", freeing));
  const query = concerning(object.address, object.size);
  return { object, from: object.allocated.event, to: freed ?? timeline.length, freed: freed !== null, query };
}
