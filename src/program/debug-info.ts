import type { Address } from "../events/address.js";
import { lastStartingBy } from "./address-search.js";
import type { AddressRange } from "./dwarf/address-lists.js";
import { type CodeMap, mapCode, type Scope, type SourcePosition, type Span } from "./dwarf/code-map.js";
import { Budget } from "./dwarf/reader.js";
import type { Unit } from "./dwarf/unit.js";
import type { ProgramImage } from "./image.js";
import { SymbolTable } from "./symbols.js";

/** A place in the user's source. `file` is a `SourceFile` name, if that file was found. What is unknown is null. */
export interface Place {
  readonly function: string | null;
  readonly file: string | null;
  readonly line: number | null;
}

interface Index extends CodeMap {
  /** One for each span. Null outside the user's files. */
  readonly places: readonly (Place | null)[];
}

/** A power of two. Stepping and diffing ask about the same few addresses millions of times. */
const CACHE_SLOTS = 8192;

function merged(ranges: readonly AddressRange[]): AddressRange[] {
  const result: [Address, Address][] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (start < end) result.push([start, end]);
  }
  return result;
}

/**
 * What an image's DWARF says about its code. It is parsed at the first question, and broken DWARF gives no answers.
 * Equal places from one `DebugInfo` are the same object.
 */
export class DebugInfo {
  private readonly symbols: SymbolTable;
  private readonly budget = new Budget();
  private readonly interned = new Map<string, Place>();
  private readonly lines = new Map<string, readonly string[]>();
  private readonly cachedAddresses = new Float64Array(CACHE_SLOTS).fill(Number.NaN);
  private readonly cachedPlaces = new Array<Place>(CACHE_SLOTS);
  private parsed: Index | null = null;

  constructor(private readonly image: ProgramImage) {
    this.symbols = new SymbolTable(image);
  }

  /** The innermost frame in the user's own files, looking out through inlined header functions. */
  placeOf(address: Address): Place {
    const slot = address & (CACHE_SLOTS - 1);
    if (this.cachedAddresses[slot] !== address) {
      this.cachedAddresses[slot] = address;
      this.cachedPlaces[slot] =
        this.index.places[this.spanNumber(address)] ?? this.intern(this.symbolAt(address), null);
    }
    return this.cachedPlaces[slot];
  }

  /**
   * The place of the first of these addresses, innermost first, that lies in the user's own files. Without DWARF it is
   * that of the first in the user's objects.
   */
  placeOfTrace(trace: readonly Address[]): Place {
    const address =
      trace.find((each) => this.placeOf(each).file !== null || this.isUndescribed(each)) ??
      trace.find((each) => this.symbols.isUser(each)) ??
      trace.at(0);
    return address === undefined ? this.intern(null, null) : this.placeOf(address);
  }

  /** The text of a line, counted from 1. */
  sourceLine(file: string, line: number): string | null {
    let lines = this.lines.get(file);
    if (!lines) {
      lines =
        this.image.sources
          .find(({ name }) => name === file)
          ?.text.replace(/\n$/, "")
          .split("\n") ?? [];
      this.lines.set(file, lines);
    }
    return lines[line - 1] ?? null;
  }

  /** The half-open ranges of code whose place is this line. */
  rangesOfLine(file: string, line: number): readonly AddressRange[] {
    const { spans, places } = this.index;
    const own = spans.filter((_, index) => places[index]?.line === line && places[index].file === file);
    return merged(own.map(({ start, end }) => [start, end]));
  }

  /** The half-open ranges of code of a function, its inlined copies and clones such as `name.part.0` included. */
  rangesOfFunction(name: string): readonly AddressRange[] {
    const symbols = this.image.symbols.filter(
      (symbol) => symbol.kind === "function" && (symbol.name === name || symbol.name.startsWith(`${name}.`)),
    );
    return merged([
      ...this.index.scopes.flatMap((scope) => (scope.name === name ? scope.ranges : [])),
      ...symbols.map(({ address, size }): AddressRange => [address, address + size]),
    ]);
  }

  /** The innermost function or inlined copy at an address, whoever's file it is from. */
  scopeAt(address: Address): Scope | null {
    return this.index.spans[this.spanNumber(address)]?.scope ?? null;
  }

  get units(): readonly Unit[] {
    return this.index.units;
  }

  private get index(): Index {
    if (!this.parsed) {
      const map = mapCode(this.image.debug, this.budget);
      const following = new Map<Scope, SourcePosition>();
      const backwards = map.spans.toReversed().map((span) => this.placeOfSpan(span, following));
      this.parsed = { ...map, places: backwards.reverse() };
    }
    return this.parsed;
  }

  /** clang gives a load that it has moved no line. Its use comes next, so the function's `following` line stands in. */
  private placeOfSpan(span: Span, following: Map<Scope, SourcePosition>): Place | null {
    let { position, scope } = span;
    while (scope?.caller && !scope.declared) [position, scope] = [scope.call, scope.caller];
    if (scope?.declared) {
      position ??= following.get(scope) ?? scope.declared;
      following.set(scope, position);
    }
    return position && this.intern(scope?.name ?? this.symbolAt(span.start), position);
  }

  /** Whether this is code of one of the user's objects that has no DWARF. */
  private isUndescribed(address: Address): boolean {
    return this.spanNumber(address) < 0 && this.symbols.at(address)?.user === true;
  }

  private symbolAt(address: Address): string | null {
    return this.symbols.at(address)?.name ?? null;
  }

  /** -1 where no span holds the address. */
  private spanNumber(address: Address): number {
    const { spans } = this.index;
    const index = lastStartingBy(spans, address, (span) => span.start);
    return index >= 0 && address < spans[index].end ? index : -1;
  }

  private intern(name: string | null, position: SourcePosition | null): Place {
    const key = `${position?.line}\0${position?.file}\0${name ?? ""}`;
    let place = this.interned.get(key);
    if (!place) {
      place = { function: name, file: position?.file ?? null, line: position?.line ?? null };
      this.interned.set(key, place);
    }
    return place;
  }
}
