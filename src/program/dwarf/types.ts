import { MAX_DWARF_DEPTH } from "../limits.js";
import { AT, TAG } from "./constants.js";
import type { Entry } from "./entry.js";
import { Reader } from "./reader.js";
import type { Unit } from "./unit.js";

export interface Member {
  /** Null for an anonymous struct or union. */
  readonly name: string | null;
  readonly type: CType;
  /** The bytes that hold it. A bit-field shares them with its neighbours. */
  readonly offset: number;
  readonly size: number;
  readonly isBitField: boolean;
}

export interface RecordType {
  readonly kind: "record";
  readonly size: number;
  /** Such as `struct sample`, or the typedef's name for a struct without a tag. */
  readonly label: string;
  readonly members: () => readonly Member[];
}

/** A C type without its typedefs and qualifiers. Types refer to each other, so their parts are read on demand. */
export type CType =
  | RecordType
  | { readonly kind: "scalar"; readonly size: number }
  | { readonly kind: "pointer"; readonly size: number; readonly target: () => CType }
  | { readonly kind: "array"; readonly size: number; readonly element: CType; readonly count: number };

const VOID: CType = { kind: "scalar", size: 0 };
const QUALIFIERS: readonly number[] = [TAG.const_type, TAG.volatile_type, TAG.restrict_type, TAG.atomic_type];
const NAMED_TYPES: readonly number[] = [TAG.structure_type, TAG.union_type, TAG.typedef];
const OP_PLUS_UCONST = 0x23;

const known = new WeakMap<Entry, CType>();

function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

function memberOffset(entry: Entry): number {
  const found = entry.attribute(AT.data_member_location);
  if (found?.kind === "block" && found.value[0] === OP_PLUS_UCONST) return new Reader(found.value, 1).uleb();
  return found?.kind === "constant" ? found.value : 0;
}

function readMember(entry: Entry): Member {
  const { name } = entry;
  const type = typeOf(entry.type);
  const offset = memberOffset(entry);
  const bits = entry.number(AT.bit_size);
  if (bits === null) return { name, type, offset, size: type.size, isBitField: false };
  // The older attribute counts from the most significant bit of the storage unit.
  const unitEnd = 8 * (offset + (entry.number(AT.byte_size) ?? type.size));
  const first = entry.number(AT.data_bit_offset) ?? unitEnd - (entry.number(AT.bit_offset) ?? 0) - bits;
  const start = Math.floor(first / 8);
  return { name, type, offset: start, size: Math.ceil((first + bits) / 8) - start, isBitField: true };
}

function readRecord(entry: Entry, alias: string | null): CType {
  const size = entry.number(AT.byte_size);
  if (size === null || size <= 0) return VOID;
  const keyword = entry.tag === TAG.union_type ? "union" : "struct";
  const label = entry.name === null ? (alias ?? `${keyword} <unnamed>`) : `${keyword} ${entry.name}`;
  const members = once(() => entry.children.filter(({ tag }) => tag === TAG.member).map(readMember));
  return { kind: "record", size, label, members };
}

/** An array whose length is not a constant has a count of 0. */
function readArray(entry: Entry, depth: number): CType {
  const dimensions = entry.children.filter(({ tag }) => tag === TAG.subrange_type).slice(0, MAX_DWARF_DEPTH - depth);
  return dimensions.reduceRight(
    (element: CType, dimension): CType => {
      const count = dimension.number(AT.count) ?? (dimension.number(AT.upper_bound) ?? -1) + 1;
      return { kind: "array", size: count * element.size, element, count };
    },
    readType(entry.type, null, depth + dimensions.length + 1),
  );
}

function readType(entry: Entry | null, alias: string | null, depth: number): CType {
  if (!entry || depth > MAX_DWARF_DEPTH) return VOID;
  if (QUALIFIERS.includes(entry.tag)) return readType(entry.type, alias, depth + 1);
  switch (entry.tag) {
    case TAG.typedef:
      return readType(entry.type, entry.name, depth + 1);
    case TAG.pointer_type:
      return { kind: "pointer", size: 8, target: once(() => typeOf(entry.type)) };
    case TAG.structure_type:
    case TAG.union_type:
      return readRecord(entry, alias);
    case TAG.array_type:
      return readArray(entry, depth);
    default:
      return { kind: "scalar", size: entry.number(AT.byte_size) ?? 0 };
  }
}

/** The type that an entry describes. No entry is `void`. */
export function typeOf(entry: Entry | null): CType {
  if (!entry) return VOID;
  const type = known.get(entry) ?? readType(entry, null, 0);
  known.set(entry, type);
  return type;
}

/** The struct or union that a unit knows by this tag or typedef. */
export function recordNamed(unit: Unit, name: string): RecordType | null {
  const declarations = unit.root.children.filter((entry) => NAMED_TYPES.includes(entry.tag) && entry.name === name);
  return declarations.map(typeOf).find((type) => type.kind === "record") ?? null;
}

/** The type itself, or for an array of any dimension the type of its elements. */
export function elementOf(type: CType): CType {
  return type.kind === "array" ? elementOf(type.element) : type;
}
