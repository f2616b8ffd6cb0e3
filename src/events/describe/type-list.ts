import { EVENT_TYPES, type EventType } from "../event.js";
import { InputError } from "../input-error.js";

export function familyOf(type: EventType): string {
  return type.slice(0, type.indexOf("."));
}

const FAMILIES = [...new Set(EVENT_TYPES.map(familyOf))];

/** The name for all the events of kmemcheck's cycle and its shadow, as opposed to those of the program. */
export const MECHANISM = "mechanism";

const MECHANISM_PARTS = ["cpu.fault", "cpu.trap", "pte", "tlb", "kmemcheck", "shadow"];

function typesNamed(name: string): EventType[] {
  if (name === MECHANISM) return MECHANISM_PARTS.flatMap(typesNamed);
  const types = EVENT_TYPES.filter((type) => type === name || familyOf(type) === name.replace(/\.\*$/, ""));
  if (types.length > 0) return types;
  const siblings = EVENT_TYPES.filter((type) => name.startsWith(`${familyOf(type)}.`));
  const choices =
    siblings.length > 0
      ? `That family has ${siblings.join(", ")}`
      : `The families are ${FAMILIES.join(", ")}, and "${MECHANISM}"`;
  throw new InputError(`unknown event type "${name}". ${choices}.`);
}

/** The types that names such as `cpu.fault`, `tlb` and `mechanism` stand for. A name may be a comma list. */
export function parseTypes(names: readonly string[]): Set<EventType> {
  return new Set(names.flatMap((list) => list.split(",")).flatMap((name) => typesNamed(name.trim())));
}

/** As `parseTypes`, for what a comparison leaves out. The shadow is kmemcheck's own record, so it goes with its checks. */
export function parseIgnored(names: readonly string[]): Set<EventType> {
  const types = parseTypes(names);
  return types.has("kmemcheck.check") ? new Set([...types, ...typesNamed("shadow")]) : types;
}
