import type { Address } from "../events/address.js";
import type { EventType } from "../events/event.js";
import type { DebugInfo } from "../program/debug-info.js";
import type { ProgramImage } from "../program/image.js";
import type { ChangeQuery, Query } from "./search.js";

export declare function ofType(...types: readonly EventType[]): Query;
export declare function anyOf(...queries: readonly Query[]): Query;
/** A completed instruction. */
export declare const INSTRUCTION: Query;
export declare const PAGE_FAULTS: Query;
/** An event that queues a report. */
export declare const REPORT: Query;
/** A step that leaves RIP at the start of another line of the user's files. It goes into the user's functions. */
export declare function newLine(image: ProgramImage, debug: DebugInfo): Query;
/** A breakpoint: a step that brings RIP into these half-open ranges, other than by returning there. */
export declare function entering(ranges: readonly (readonly [Address, Address])[]): Query;
/** A watchpoint: a store by the program or the kernel to any of these bytes. */
export declare function writing(address: Address, size?: number): Query;
/** A load or a store. */
export declare function accessing(address: Address, size?: number): Query;
/** Any event about these bytes: accesses, faults, shadow, allocation, reports, and their page's PTE and TLB entry. */
export declare function concerning(address: Address, size?: number): Query;
/** A change of the page's own entry. */
export declare function pteChange(address: Address): Query;
export declare function registerChange(slot: number | "flags"): ChangeQuery;
export declare function shadowChange(address: Address): ChangeQuery;
