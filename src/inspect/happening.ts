import { type Address, pageBase } from "../events/address.js";
import type { Circumstances, Names, Span } from "../events/describe/description.js";
import { actorOf, explainEvent, narrate, spansOf } from "../events/describe.js";
import type { MachineEvent } from "../events/event.js";
import { NO_SLOT, PTE_HIDDEN, PTE_PRESENT } from "../events/mmu.js";
import { areaAt } from "../reducers/kernel.js";
import { savedAddresses } from "../reducers/kmemcheck.js";
import { pteOf } from "../reducers/page-tables.js";
import type { MachineState } from "../reducers/state.js";
import { tlbSlot } from "../reducers/tlb.js";
import type { ProgramView } from "./program-view.js";

/** One event in words. All of its text is safe for a terminal. */
export interface Happening {
  readonly actor: string;
  readonly narration: string;
  readonly sentence: string;
  /** The memory in play, or null if the event is about none. */
  readonly span: Span | null;
}

function isTracked(state: MachineState, address: Address): boolean {
  return (pteOf(state, address) & PTE_HIDDEN) !== 0;
}

/**
 * The memory in play. The steps of a cycle that name a whole page, or nothing, are about the access that faulted, so
 * that a view of memory stays on that access from the fault to the hide.
 */
export function spanInPlay(event: MachineEvent, after: MachineState, names: Names): Span | null {
  const spans = spansOf(event, names);
  const own = spans.find(({ address }) => isTracked(after, address)) ?? spans[0] ?? null;
  if (after.kmemcheck.phase === "running") return own;
  const faulted = [after.cpu.cr2, ...savedAddresses(after.kmemcheck)];
  if (event.type === "pte.change" || event.type === "tlb.fill" || event.type === "tlb.flush") {
    const address = faulted.find((candidate) => pageBase(candidate) === pageBase(event.address));
    return address === undefined ? own : { address, size: 1 };
  }
  return own ?? { address: after.cpu.cr2, size: 1 };
}

function circumstancesOf(state: MachineState, span: Span | null): Circumstances {
  const { balance, mode } = state.kmemcheck;
  const pte = span === null ? 0 : pteOf(state, span.address);
  const tracked = (pte & PTE_HIDDEN) !== 0;
  return {
    stepping: balance > 0,
    tracked,
    stale: span !== null && tracked && !(pte & PTE_PRESENT) && tlbSlot(state.tlb, pageBase(span.address)) !== NO_SLOT,
    demandPaged: span !== null && isDemandPaged(state, span.address),
    mode,
  };
}

function isDemandPaged({ kernel }: MachineState, address: Address): boolean {
  const area = areaAt(kernel, address);
  return area?.kind === "user" && area.access !== "none";
}

/** Describes an event, given the state just after it. */
export function happeningOf(event: MachineEvent, after: MachineState, program: ProgramView): Happening {
  const names = program.names(after);
  const span = spanInPlay(event, after, names);
  return {
    actor: actorOf(event),
    narration: narrate(event, names),
    sentence: explainEvent(event, circumstancesOf(after, span), names),
    span,
  };
}
