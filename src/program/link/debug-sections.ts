import { inflateSync } from "node:zlib";
import { InputError } from "../../events/input-error.js";
import { type ElfObject, type ElfSection, SHF } from "../elf/elf-object.js";
import { MAX_OBJECT_BYTES } from "../limits.js";
import type { Layout } from "./layout.js";
import type { Unit } from "./pieces.js";
import { RELOCATION_RULES, storeField } from "./relocate.js";
import type { Resolver } from "./resolver.js";

const NEEDED = /^\.z?(debug_(?:info|abbrev|line|line_str|str|str_offsets|addr|ranges|rnglists|loc|loclists))$/;
const ELFCOMPRESS_ZLIB = 1;
const COMPRESSION_HEADER_BYTES = 24;
/** "ZLIB" and a size, at the start of the older `.zdebug` sections. */
const GNU_HEADER_BYTES = 12;

/** A copy that can be relocated, of at most `room` bytes if it was compressed. */
function unpack(object: ElfObject, section: ElfSection, room: number): Uint8Array {
  const stored = object.contents(section);
  const standard = (section.flags & SHF.COMPRESSED) !== 0;
  if (!standard && !section.name.startsWith(".z")) return new Uint8Array(stored);
  if (standard && stored[0] !== ELFCOMPRESS_ZLIB) throw new InputError("it is compressed, but not with zlib");
  try {
    const deflated = stored.subarray(standard ? COMPRESSION_HEADER_BYTES : GNU_HEADER_BYTES);
    return new Uint8Array(inflateSync(deflated, { maxOutputLength: room }));
  } catch {
    throw new InputError(`${section.name} cannot be decompressed`);
  }
}

/** The DWARF of one of the user's objects, with the image's addresses in it. Throws `InputError` if it is broken. */
export function relocatedDebugSections(unit: Unit, resolver: Resolver, layout: Layout): Record<string, Uint8Array> {
  const { object } = unit;
  const sections: Record<string, Uint8Array> = {};
  let room = MAX_OBJECT_BYTES;
  for (const section of object.sections) {
    const name = NEEDED.exec(section.name)?.[1];
    // Sections in groups hold type units, which nothing here refers to.
    if (!name || section.flags & SHF.GROUP) continue;
    const bytes = unpack(object, section, room);
    room -= bytes.length;
    for (const { type, offset, symbol, addend } of object.relocationsOf(section)) {
      const rule = RELOCATION_RULES[type];
      if (!rule) continue;
      if (offset + rule.bytes > bytes.length) throw new InputError(`a relocation lies outside ${section.name}`);
      const isOffset = typeof symbol.section === "object" && !(symbol.section.flags & SHF.ALLOC);
      const value = isOffset ? symbol.value : layout.valueOf(resolver.peek(unit, symbol));
      storeField(bytes, offset, rule.bytes, value - (rule.base === "thread-start" ? layout.threadStart : 0), addend);
    }
    sections[`.${name}`] = bytes;
  }
  return sections;
}
