import type { Address } from "../events/address.js";
import type { DebugInfo } from "../program/debug-info.js";
import type { Scope, SourcePosition } from "../program/dwarf/code-map.js";
import { type CType, recordNamed } from "../program/dwarf/types.js";
import type { Unit } from "../program/dwarf/unit.js";
import { frameBaseAt, globalsOf, localsAt, type Variable } from "../program/dwarf/variables.js";
import { type AccessPath, INDEX_STEP, SourceLine } from "./source-line.js";

/** One function at one address, as its source sees it. Inlining gives an address several. */
export interface Context {
  /** False in a function of our headers or a kernel's. */
  readonly isUsers: boolean;
  /** Null if the source is not there. */
  readonly line: SourceLine | null;
  /** The parameters and locals, and the globals that the line names. One that the line casts has that type. */
  readonly variables: ReadonlyMap<string, Variable>;
  readonly unit: Unit;
  readonly frameBase: Uint8Array | null;
}

/** How many anonymous structs and unions are searched for a member. */
const MAX_ANONYMOUS = 64;

function memberType(type: CType, name: string): CType | null {
  const records = [type];
  for (const record of records) {
    for (const member of record.kind === "record" ? record.members() : []) {
      if (member.name === name) return member.type;
      if (member.name === null && records.length < MAX_ANONYMOUS) records.push(member.type);
    }
  }
  return null;
}

/** The type of the path's variable, and the type after each of its steps. Empty if a name is unknown. */
export function typesAlong({ root, steps }: AccessPath, { variables }: Context): CType[] {
  let type = variables.get(root)?.type ?? null;
  const types: CType[] = [];
  for (const step of steps) {
    if (!type) return [];
    types.push(type);
    const inner: CType = type.kind === "pointer" ? type.target() : type.kind === "array" ? type.element : type;
    type = step === INDEX_STEP ? inner : memberType(inner, step);
  }
  return type ? [...types, type] : [];
}

/** Finds and keeps the contexts of code addresses. */
export class Contexts {
  private readonly known = new Map<Address, readonly Context[]>();
  private readonly globals = new Map<Unit, ReadonlyMap<string, Variable>>();

  constructor(private readonly debug: DebugInfo) {}

  /** Innermost first. */
  at(pc: Address): readonly Context[] {
    let contexts = this.known.get(pc);
    if (!contexts) {
      contexts = this.find(pc);
      this.known.set(pc, contexts);
    }
    return contexts;
  }

  private find(pc: Address): Context[] {
    const contexts: Context[] = [];
    const { file, line } = this.debug.placeOf(pc);
    let position = file !== null && line !== null ? { file, line } : null;
    for (let scope = this.debug.scopeAt(pc); scope; scope = scope.caller) {
      contexts.push(this.contextOf(scope, pc, scope.declared && position));
      if (scope.declared || scope.call) position = scope.call;
    }
    return contexts;
  }

  private contextOf(scope: Scope, pc: Address, position: SourcePosition | null): Context {
    const { unit } = scope.entry;
    const text = position && this.debug.sourceLine(position.file, position.line);
    const line = text === null ? null : new SourceLine(text);
    const variables = localsAt(scope, pc);
    for (const word of line?.words ?? []) {
      const global = variables.has(word) ? undefined : this.globalsSeenFrom(unit).get(word);
      if (global) variables.set(word, global);
    }
    for (const [name, typeName] of line?.casts ?? []) {
      const variable = variables.get(name);
      const target = recordNamed(unit, typeName);
      if (variable?.type.kind !== "pointer" || !target) continue;
      variables.set(name, { ...variable, type: { ...variable.type, target: () => target } });
    }
    return { isUsers: scope.declared !== null, line, variables, unit, frameBase: frameBaseAt(scope, pc) };
  }

  private globalsSeenFrom(unit: Unit): ReadonlyMap<string, Variable> {
    const globals = this.globals.get(unit) ?? globalsOf([unit, ...this.debug.units]);
    this.globals.set(unit, globals);
    return globals;
  }
}
