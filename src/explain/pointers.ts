import type { Address } from "../events/address.js";
import { evaluate } from "../program/dwarf/expression.js";
import { type CType, elementOf, type RecordType } from "../program/dwarf/types.js";
import { objectAt } from "../reducers/heap.js";
import type { MachineState } from "../reducers/state.js";
import type { Context } from "./contexts.js";
import type { Frame } from "./frames.js";

/** A pointer to a struct that the program holds. */
export interface TypedPointer {
  readonly type: RecordType;
  readonly value: Address;
  /** Whether the line names the variable that leads to it. One that it does not may be stale, or not yet set. */
  readonly mentioned: boolean;
  /** Whether the line uses it as an array. */
  readonly indexed: boolean;
}

/** Data of a known type, and the name of the variable or member that holds it. */
interface Datum {
  readonly type: CType;
  /** Its address, or for a pointer that is not `inMemory` its value. */
  readonly at: number;
  readonly inMemory: boolean;
  readonly name: string;
  readonly mentioned: boolean;
  /** How many more pointers may be followed from it. */
  readonly hops: number;
}

const MAX_HOPS = 4;

function leadsToRecord(type: CType, hops = MAX_HOPS): boolean {
  const inner = elementOf(type);
  return inner.kind === "pointer" ? hops > 0 && leadsToRecord(inner.target(), hops - 1) : inner.kind === "record";
}

function variablesOf(frame: Frame, { variables, line, unit, frameBase }: Context): Datum[] {
  const base = frameBase && evaluate(frameBase, unit, { ...frame, frameBase: Number.NaN });
  const context = { ...frame, frameBase: base?.value ?? Number.NaN };
  const data: Datum[] = [];
  for (const { name, type, expression, unit: owner } of variables.values()) {
    const location = expression && leadsToRecord(type) ? evaluate(expression, owner, context) : null;
    if (!location || (location.kind === "value" && type.kind !== "pointer")) continue;
    const mentioned = line?.words.has(name) ?? true;
    const inMemory = location.kind === "memory";
    data.push({ type, at: location.value, inMemory, name, mentioned, hops: mentioned ? MAX_HOPS : 0 });
  }
  return data.sort((a, b) => Number(b.mentioned) - Number(a.mentioned));
}

/**
 * The pointers to structs in a function's variables, then those that lie behind them in memory, nearest first.
 * Where the source is there, only the members that the line names are followed. It looks at `limit` items at most.
 */
export function* typedPointers(
  state: MachineState,
  frame: Frame,
  context: Context,
  limit: number,
): Generator<TypedPointer> {
  const { line } = context;
  const data = variablesOf(frame, context);
  const addRow = (from: Datum, type: CType, start: Address, count: number): void => {
    for (let index = 0; index < count && data.length < limit; index++) {
      data.push({ ...from, type, at: start + index * type.size, inMemory: true });
    }
  };
  for (const datum of data) {
    const { type, at, name, mentioned, hops } = datum;
    if (type.kind === "array" && mentioned) addRow(datum, type.element, at, type.count);
    for (const member of type.kind === "record" && mentioned ? type.members() : []) {
      if (member.name !== null && line && !line.words.has(member.name)) continue;
      if (leadsToRecord(member.type))
        addRow({ ...datum, name: member.name ?? name }, member.type, at + member.offset, 1);
    }
    if (type.kind !== "pointer") continue;

    const value = datum.inMemory ? frame.readWord(at) : at;
    if (!Number.isSafeInteger(value) || value === 0) continue;
    const target = type.target();
    const element = elementOf(target);
    const indexed = line?.indexed.has(name) ?? false;
    if (element.kind === "record") yield { type: element, value, mentioned, indexed };
    if (hops === 0) continue;
    const object = indexed && target.size > 0 ? objectAt(state, value) : null;
    const count = object ? (object.address + object.requested - value) / target.size : 1;
    addRow({ ...datum, hops: hops - 1 }, target, value, count);
  }
}
