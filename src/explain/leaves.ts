import type { CType, RecordType } from "../program/dwarf/types.js";

/** A scalar, pointer or bit-field somewhere inside a struct. */
export interface Leaf {
  /** The way to it, such as `.link` and `.next`, or `.name` and `[3]`. */
  readonly steps: readonly string[];
  /** The members' names along that way. */
  readonly names: readonly string[];
  /** The structs and unions that the way passes through, and where each starts. */
  readonly enclosing: readonly { readonly label: string; readonly offset: number }[];
  readonly offset: number;
  readonly size: number;
  readonly isBitField: boolean;
}

/** Unions of unions multiply, so the search for the leaves of a few bytes stops after this many parts. */
const MAX_PARTS = 1024;

interface Part extends Leaf {
  readonly type: CType;
}

/** The parts of `part` that may overlap the bytes from `start` up to `end`. */
function* partsOf(part: Part, start: number, end: number): Generator<Part> {
  const { type, offset } = part;
  if (type.kind === "array" && type.element.size > 0) {
    const { size } = type.element;
    const stop = Math.min(end - offset, part.size) / size;
    for (let index = Math.max(Math.floor((start - offset) / size), 0); index < stop; index++) {
      yield { ...part, steps: [...part.steps, `[${index}]`], type: type.element, offset: offset + index * size, size };
    }
  }
  if (type.kind !== "record") return;
  const members = type.members();
  for (const member of members) {
    const isFlexible = member === members.at(-1) && member.type.kind === "array" && member.type.count === 0;
    const size = isFlexible ? part.size - member.offset : member.size;
    if (size <= 0 || offset + member.offset >= end || offset + member.offset + size <= start) continue;
    yield {
      steps: member.name === null ? part.steps : [...part.steps, `.${member.name}`],
      names: member.name === null ? part.names : [...part.names, member.name],
      enclosing: [...part.enclosing, { label: type.label, offset }],
      type: member.type,
      offset: offset + member.offset,
      size,
      isBitField: member.isBitField,
    };
  }
}

/** The leaves that overlap the bytes from `start` up to `end`. A flexible array member goes on without end. */
export function leavesIn(type: RecordType, start: number, end: number): Leaf[] {
  const parts: Part[] = [{ steps: [], names: [], enclosing: [], type, offset: 0, size: Infinity, isBitField: false }];
  for (const part of parts) {
    for (const inner of partsOf(part, start, end)) if (parts.push(inner) > MAX_PARTS) return [];
  }
  return parts.filter((part) => part.type.kind === "scalar" || part.type.kind === "pointer");
}

export function covers(leaf: Leaf, offset: number): boolean {
  return offset >= leaf.offset && offset < leaf.offset + leaf.size;
}
