import type { Address } from "../../events/address.js";
import { expressionAt, rangesOf } from "./address-lists.js";
import type { Scope } from "./code-map.js";
import { AT, TAG } from "./constants.js";
import type { Entry } from "./entry.js";
import { type CType, typeOf } from "./types.js";
import type { Unit } from "./unit.js";

export interface Variable {
  readonly name: string;
  readonly type: CType;
  readonly unit: Unit;
  /** Its location at the address in question. Null if it is optimized out there. */
  readonly expression: Uint8Array | null;
}

/** Adds the variables and parameters declared directly in `parent`, unless their names are taken. */
function declare(parent: Entry, pc: Address, variables: Map<string, Variable>): void {
  for (const entry of parent.children) {
    if (entry.tag !== TAG.variable && entry.tag !== TAG.formal_parameter) continue;
    const { name, unit } = entry;
    if (name === null || variables.has(name)) continue;
    variables.set(name, { name, unit, type: typeOf(entry.type), expression: expressionAt(entry, AT.location, pc) });
  }
}

function declareBlock(block: Entry, pc: Address, variables: Map<string, Variable>): void {
  for (const inner of block.children) {
    if (inner.tag !== TAG.lexical_block) continue;
    if (rangesOf(inner).some(([start, end]) => pc >= start && pc < end)) declareBlock(inner, pc, variables);
  }
  declare(block, pc, variables);
  // An inlined copy may leave out the variables that have no location in it.
  const origin = block.reference(AT.abstract_origin);
  if (origin) declare(origin, pc, variables);
}

/** What the names of a function's parameters and locals mean at `pc`. */
export function localsAt(scope: Scope, pc: Address): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  declareBlock(scope.entry, pc, variables);
  return variables;
}

/**
 * The variables that these units define at file level, and their functions, each as a variable that holds its result
 * nowhere. Of two with one name, the earlier unit's wins.
 */
export function globalsOf(units: readonly Unit[]): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const unit of units) {
    for (const entry of unit.root.children) {
      const isDefined = entry.tag === TAG.variable && entry.has(AT.location);
      const name = isDefined || entry.tag === TAG.subprogram ? entry.name : null;
      if (name === null || variables.has(name)) continue;
      variables.set(name, { name, unit, type: typeOf(entry.type), expression: expressionAt(entry, AT.location, 0) });
    }
  }
  return variables;
}

/** The expression that `DW_OP_fbreg` counts from. It belongs to the function that a scope is inlined in. */
export function frameBaseAt(scope: Scope, pc: Address): Uint8Array | null {
  return scope.caller ? frameBaseAt(scope.caller, pc) : expressionAt(scope.entry, AT.frame_base, pc);
}
