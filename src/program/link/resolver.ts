import { InputError } from "../../events/input-error.js";
import { type ElfObject, type ElfSection, type ElfSymbol, SHF, STT } from "../elf/elf-object.js";
import { MAX_ALIGNMENT } from "../limits.js";
import type { Pack } from "../prebuilt.js";
import { isLayoutSymbol } from "./layout.js";
import { areaOf, isImplicitlyUsed, NOWHERE, type Piece, type Reference, type Target, type Unit } from "./pieces.js";

interface Definition {
  readonly unit: Unit;
  readonly symbol: ElfSymbol;
}

/** Nothing here unwinds by tables or reads notes. */
const UNUSED_SECTION = /^\.(eh_frame|sframe|note|discard|orc_)/;

/** `mov 8(%rdi), %rax; ret`. There is one thread, so a TLS index can simply hold the variable's address. */
const TLS_GET_ADDR = Uint8Array.of(0x48, 0x8b, 0x47, 0x08, 0xc3);

function strength({ binding, section }: ElfSymbol): number {
  if (binding === "weak") return 0;
  return section === "common" ? 1 : 2;
}

/** Decides what each symbol means, and keeps all of the user's objects and what they reach of the runtime. */
export class Resolver {
  readonly units: Unit[] = [];
  readonly pieces: Piece[] = [];
  readonly references: Reference[] = [];
  /** The names that are used and that nobody defines. */
  readonly unknown = new Set<string>();
  private readonly userDefinitions = new Map<string, Definition>();
  private readonly members = new Map<number, Unit>();
  private readonly targets = new Map<ElfSymbol, Target>();
  private readonly unscanned: [Unit, ElfSection, Piece][] = [];
  private tlsGetAddr: Piece | null = null;

  constructor(
    objects: readonly ElfObject[],
    private readonly runtime: Pack,
  ) {
    const signatures = new Set<string>();
    for (const object of objects) {
      const unit = this.addUnit(object, true);
      for (const { signature, sections } of object.comdatGroups()) {
        if (signatures.has(signature)) for (const section of sections) unit.discarded.add(section);
        signatures.add(signature);
      }
      for (const symbol of object.symbols) this.define(unit, symbol);
    }
  }

  /** Makes `alias` mean the user's `name` unless it is defined already. False if neither is. */
  aliasUserSymbol(alias: string, name: string): boolean {
    const definition = this.userDefinitions.get(alias) ?? this.userDefinitions.get(name);
    if (definition) this.userDefinitions.set(alias, definition);
    return definition !== undefined;
  }

  /** Follows relocations from the user's objects and from the runtime's `entry`, whose target it returns. */
  resolve(entry: string): Target {
    for (const unit of this.units) for (const section of unit.object.sections) this.keep(unit, section);
    for (const member of this.runtime.index.always) this.member(member);
    const start = this.runtimeDefinition(entry);
    if (!start) throw new Error(`the runtime has no ${entry}`);
    const target = this.locate(start);
    // The list grows while it is walked.
    for (const [unit, section, piece] of this.unscanned) {
      for (const relocation of unit.object.relocationsOf(section)) {
        this.references.push({ unit, piece, relocation, target: this.targetOf(unit, relocation.symbol) });
      }
    }
    return target;
  }

  /** As a relocation would see the symbol, without keeping anything more. For debug sections. */
  peek(unit: Unit, symbol: ElfSymbol): Target {
    const own = typeof symbol.section === "object" ? unit.pieces.get(symbol.section) : undefined;
    return own ? { kind: "piece", piece: own, offset: symbol.value } : (this.targets.get(symbol) ?? NOWHERE);
  }

  private addUnit(object: ElfObject, user: boolean): Unit {
    const unit: Unit = { object, user, pieces: new Map(), commons: new Map(), discarded: new Set() };
    this.units.push(unit);
    return unit;
  }

  private define(unit: Unit, symbol: ElfSymbol): void {
    const { name, section } = symbol;
    if (symbol.type === STT.GNU_IFUNC) {
      throw new InputError(`${unit.object.name}: ${name} is an indirect function (ifunc), which is not supported`);
    }
    if (symbol.binding === "local" || section === "undefined") return;
    if (typeof section === "object" && unit.discarded.has(section)) return;
    const known = this.userDefinitions.get(name);
    const lead = known ? strength(symbol) - strength(known.symbol) : 1;
    if (known && lead === 0 && symbol.binding === "global" && section !== "common") {
      throw new InputError(`${name} is defined twice: in ${known.unit.object.name} and in ${unit.object.name}`);
    }
    const largerCommon = known && lead === 0 && section === "common" && symbol.size > known.symbol.size;
    if (lead > 0 || largerCommon) this.userDefinitions.set(name, { unit, symbol });
  }

  private member(index: number): Unit {
    let unit = this.members.get(index);
    if (!unit) {
      unit = this.addUnit(this.runtime.object(index), false);
      this.members.set(index, unit);
      for (const section of unit.object.sections) if (isImplicitlyUsed(section.name)) this.keep(unit, section);
    }
    return unit;
  }

  private runtimeDefinition(name: string): Definition | undefined {
    const index = this.runtime.memberDefining(name);
    if (index === null) return undefined;
    const unit = this.member(index);
    const symbol = unit.object.symbols.find((candidate) => candidate.name === name && candidate.binding !== "local");
    return symbol && { unit, symbol };
  }

  /** Each side prefers its own definition, so a program's `strlen` cannot break the runtime's `printf`. */
  private definitionOf(name: string, user: boolean): Definition | undefined {
    const users = this.userDefinitions.get(name);
    if (user && users) return users;
    const runtimes = this.runtimeDefinition(name);
    return runtimes?.symbol.binding === "global" ? runtimes : (users ?? runtimes);
  }

  private targetOf(unit: Unit, symbol: ElfSymbol): Target {
    let target = this.targets.get(symbol);
    if (!target) {
      const definition = symbol.binding === "local" ? { unit, symbol } : this.definitionOf(symbol.name, unit.user);
      target = definition ? this.locate(definition) : this.provide(symbol);
      this.targets.set(symbol, target);
    }
    return target;
  }

  private provide({ name, binding }: ElfSymbol): Target {
    if (isLayoutSymbol(name)) return { kind: "layout", name };
    if (name === "__tls_get_addr") {
      const size = TLS_GET_ADDR.length;
      this.tlsGetAddr ??= this.add({ name, area: "execute", user: false, size, alignment: 1, bytes: TLS_GET_ADDR });
      return { kind: "piece", piece: this.tlsGetAddr, offset: 0 };
    }
    if (binding !== "weak") this.unknown.add(name);
    return NOWHERE;
  }

  private locate({ unit, symbol }: Definition): Target {
    const { section, value, size } = symbol;
    if (section === "undefined") return NOWHERE;
    if (section === "absolute") return { kind: "absolute", value };
    if (section === "common") {
      const alignment = this.checkedAlignment(unit, value);
      const piece =
        unit.commons.get(symbol) ??
        this.add({ name: ".bss", area: "write", user: unit.user, size, alignment, bytes: new Uint8Array(0) });
      unit.commons.set(symbol, piece);
      return { kind: "piece", piece, offset: 0 };
    }
    const piece = this.keep(unit, section);
    return piece ? { kind: "piece", piece, offset: value } : NOWHERE;
  }

  private keep(unit: Unit, section: ElfSection): Piece | null {
    const kept = unit.pieces.get(section);
    if (kept) return kept;
    const { name, flags, size } = section;
    if (!(flags & SHF.ALLOC) || unit.discarded.has(section) || UNUSED_SECTION.test(name)) return null;
    const alignment = this.checkedAlignment(unit, section.alignment);
    const bytes = unit.object.contents(section);
    const piece = this.add({ name, area: areaOf(section), user: unit.user, size, alignment, bytes });
    unit.pieces.set(section, piece);
    this.unscanned.push([unit, section, piece]);
    return piece;
  }

  private checkedAlignment(unit: Unit, alignment: number): number {
    if (alignment < 0 || alignment > MAX_ALIGNMENT || (alignment & (alignment - 1)) !== 0) {
      throw unit.object.corrupt(`an alignment of ${alignment} is not a power of two up to ${MAX_ALIGNMENT}`);
    }
    return Math.max(alignment, 1);
  }

  private add(unplaced: Omit<Piece, "address">): Piece {
    const piece = { ...unplaced, address: 0 };
    this.pieces.push(piece);
    return piece;
  }
}
