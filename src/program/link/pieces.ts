import type { Address } from "../../events/address.js";
import { type ElfObject, type ElfRelocation, type ElfSection, type ElfSymbol, SHF } from "../elf/elf-object.js";

/** Where a piece goes. Pieces of one area and one owner share a segment. */
export type Area = "execute" | "read" | "write" | "thread" | "per-cpu";

/** The unit of linking: one section of an object, a common symbol, or bytes that the linker makes. */
export interface Piece {
  readonly name: string;
  readonly area: Area;
  readonly user: boolean;
  readonly size: number;
  readonly alignment: number;
  /** The first bytes. The rest are zero. */
  readonly bytes: Uint8Array;
  /** Set by the layout. */
  address: Address;
}

/** What a symbol stands for: a place in a piece, a number, or a name that the layout will give a value. */
export type Target =
  | { readonly kind: "piece"; readonly piece: Piece; readonly offset: number }
  | { readonly kind: "absolute"; readonly value: number }
  | { readonly kind: "layout"; readonly name: string };

export const NOWHERE: Target = { kind: "absolute", value: 0 };

/** One of the objects being linked, with the pieces that are kept of it. */
export interface Unit {
  readonly object: ElfObject;
  readonly user: boolean;
  readonly pieces: Map<ElfSection, Piece>;
  /** The storage of its common symbols. */
  readonly commons: Map<ElfSymbol, Piece>;
  /** Its copies of COMDAT groups that an earlier object has too. */
  readonly discarded: Set<ElfSection>;
}

export interface Reference {
  readonly unit: Unit;
  readonly piece: Piece;
  readonly relocation: ElfRelocation;
  readonly target: Target;
}

export const FIRST_PER_CPU_SECTION = ".data..percpu..first";

export function areaOf({ name, flags }: ElfSection): Area {
  if (name.startsWith(".data..percpu")) return "per-cpu";
  if (flags & SHF.TLS) return "thread";
  if (flags & SHF.EXECINSTR) return "execute";
  return flags & SHF.WRITE ? "write" : "read";
}

/** The name of the table that a section is part of, if its like from all objects must lie side by side. */
export function tableOf(section: string): string | null {
  if (/^[A-Za-z_]\w*$/.test(section)) return section;
  if (/^\.(pre)?init_array\b/.test(section)) return ".init_array";
  return /^\.fini_array\b/.test(section) ? ".fini_array" : null;
}

/** Whether a section of the runtime is needed although no relocation names it. */
export function isImplicitlyUsed(section: string): boolean {
  return section === FIRST_PER_CPU_SECTION || tableOf(section) !== null;
}
