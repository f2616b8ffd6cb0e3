import type { Address, PhysicalAddress } from "./address.js";
import type { ByteString } from "./text.js";

export const UNALLOCATED = 0;
export const UNINITIALIZED = 1;
export const INITIALIZED = 2;
export const FREED = 3;

/** One byte of shadow: UNALLOCATED, UNINITIALIZED, INITIALIZED or FREED. */
export type Shadow = number;

export const SHADOW_NAMES = ["unallocated", "uninitialized", "initialized", "freed"] as const;
export const SHADOW_LETTERS = "auif";

export type ShadowName = (typeof SHADOW_NAMES)[number];

/** A stray write can put any value in a shadow page. Its low two bits then name the state. */
export function shadowName(shadow: Shadow): ShadowName {
  return SHADOW_NAMES[shadow & 3];
}

export const MODE_DISABLED = 0;
export const MODE_ENABLED = 1;
export const MODE_ONE_SHOT = 2;

/** The machine at one moment, as the kernel prints it under a report or an oops. */
export interface RegisterDump {
  readonly rip: Address;
  readonly flags: number;
  readonly cr2: Address;
  /** The first slots of the register file, up to GS_BASE: the low half of each, then the high half. */
  readonly registers: readonly number[];
  /** Return addresses, innermost first. */
  readonly trace: readonly Address[];
}

export interface BadRead {
  readonly address: Address;
  readonly size: number;
  readonly state: Shadow;
  /** The aligned block around the address, and its shadow, from before the bytes were marked. */
  readonly memory: ByteString;
  readonly shadow: ByteString;
}

/** An entry of `error_fifo`. Without a read it is kmemcheck's own "Fatal error". */
export interface Report {
  readonly read: BadRead | null;
  readonly dump: RegisterDump;
}

export interface SelftestEvent {
  readonly type: "kmemcheck.selftest";
  readonly encodings: number;
  readonly failures: number;
}

export interface ModeEvent {
  readonly type: "kmemcheck.mode";
  /** `kmemcheck_error_save` is the one shot firing. */
  readonly by: "default" | "param_kmemcheck" | "kmemcheck_init" | "sysctl" | "kmemcheck_error_save";
  readonly mode: number;
}

/** The handler looked at the part of an access that lies in one tracked page, and saved its address. */
export interface CheckEvent {
  readonly type: "kmemcheck.check";
  readonly access: "read" | "write" | "copy-from" | "copy-to";
  readonly address: Address;
  /** As the crude decoder sized it. */
  readonly size: number;
  /** What a read's test gave. For other accesses, the first byte's state before them. */
  readonly found: Shadow;
}

/** The saved pages are present, and the handler returns with `flags`. */
export interface ShowEvent {
  readonly type: "kmemcheck.show";
  readonly savedFlags: number;
  readonly flags: number;
}

/** The cycle is over, and the handler returns with `flags`. */
export interface HideEvent {
  readonly type: "kmemcheck.hide";
  /** `do_page_fault` when the stepped instruction faulted again. */
  readonly by: "kmemcheck_trap" | "do_page_fault";
  readonly flags: number;
}

/** `kmemcheck_show` found a cycle already open, and set `balance` to 0. */
export interface UnbalancedEvent {
  readonly type: "kmemcheck.unbalanced";
}

export interface ReportEvent {
  readonly type: "kmemcheck.report";
  readonly report: Report;
}

/** A bad read was not queued: it came from the same instruction as the last one, or the queue was full. */
export interface DropEvent {
  readonly type: "kmemcheck.drop";
  readonly reason: "same-rip" | "queue-full";
  readonly rip: Address;
  readonly address: Address;
}

/** The tasklet took the whole queue. The console writes that print it come next. */
export interface WakeupEvent {
  readonly type: "kmemcheck.wakeup";
  readonly reports: number;
  readonly lost: number;
}

/** `kmemcheck_alloc_shadow`: these pages, from `address` in the direct map, now have shadow pages. */
export interface ShadowAttachEvent {
  readonly type: "shadow.attach";
  readonly address: Address;
  readonly pages: number;
  readonly shadow: PhysicalAddress;
}

/** `kmemcheck_free_shadow` */
export interface ShadowDetachEvent {
  readonly type: "shadow.detach";
  readonly address: Address;
  readonly pages: number;
}

export interface ShadowMarkEvent {
  readonly type: "shadow.mark";
  readonly by:
    | "kmemcheck_write"
    | "kmemcheck_read"
    | "kmemcheck_slab_alloc"
    | "kmemcheck_slab_free"
    | "kmem_getpages"
    | "kmemcheck_pagealloc_alloc"
    | "kmemcheck_mark";
  readonly address: Address;
  readonly shadow: PhysicalAddress;
  readonly size: number;
  readonly state: Shadow;
}

/** `kmemcheck_copy`: a `movs` carried the shadow of up to eight bytes from `source` to `address`. */
export interface ShadowCopyEvent {
  readonly type: "shadow.copy";
  readonly source: Address;
  readonly address: Address;
  readonly shadow: PhysicalAddress;
  readonly size: number;
  /** Two bits a byte, first byte lowest. Read them with `copiedShadow`. */
  readonly states: number;
}

export function copiedShadow(states: number, index: number): Shadow {
  return (states >> (2 * index)) & 3;
}

export type KmemcheckEvent =
  | SelftestEvent
  | ModeEvent
  | CheckEvent
  | ShowEvent
  | HideEvent
  | UnbalancedEvent
  | ReportEvent
  | DropEvent
  | WakeupEvent
  | ShadowAttachEvent
  | ShadowDetachEvent
  | ShadowMarkEvent
  | ShadowCopyEvent;
