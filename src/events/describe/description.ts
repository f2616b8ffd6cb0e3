import type { Address } from "../address.js";
import type { CacheLayout } from "../allocator.js";
import type { MachineEvent } from "../event.js";

export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export type JsonObject = { readonly [field: string]: Json };

/** The names that an event does not carry itself. Each answers null for what it does not know. */
export interface Names {
  /** Such as `main+0x12`. */
  symbol(address: Address): string | null;
  instruction(address: Address): string | null;
  /** Such as `list.c:12`. */
  place(address: Address): string | null;
  cache(number: number): CacheLayout | null;
}

/** What the state just after an event adds to it. */
export interface Circumstances {
  /** A cycle is open: `balance` is above 0. */
  readonly stepping: boolean;
  /** The address in play has HIDDEN in its PTE. */
  readonly tracked: boolean;
  /** The TLB holds that page although its PTE says not present. */
  readonly stale: boolean;
  /** That address lies in a range that is mapped on first use. */
  readonly demandPaged: boolean;
  readonly mode: number;
}

/** `size` bytes of virtual memory. */
export interface Span {
  readonly address: Address;
  readonly size: number;
}

/** All that can be said about one type of event. */
export interface Description<Event extends MachineEvent> {
  /** The kernel function or hardware unit at work. */
  actor(event: Event): string;
  line(event: Event, names: Names): string;
  sentence(event: Event, circumstances: Circumstances, names: Names): string;
  /** The memory that the event is about, the most telling first. Absent if there is none. */
  spans?(event: Event, names: Names): Span[];
  fields(event: Event, names: Names): JsonObject;
}

export type Descriptions<Event extends MachineEvent> = {
  readonly [Type in Event["type"]]: Description<Extract<Event, { type: Type }>>;
};
