import type { Address } from "../events/address.js";
import { badReadText } from "../events/describe/kmemcheck.js";
import { modeName } from "../events/describe/notation.js";
import { type Phase, savedAddresses } from "../reducers/kmemcheck.js";
import type { MachineState } from "../reducers/state.js";

/** The phases of one cycle, in order. */
export const CYCLE = ["fault", "check", "show", "step", "trap", "hide"] as const satisfies readonly Phase[];

export interface QueuedReport {
  /** Such as `32-bit read from freed memory`. */
  readonly text: string;
  readonly address: Address | null;
  readonly rip: Address;
}

/** kmemcheck's mode, its per-CPU `kmemcheck_context`, and its `error_fifo`. */
export interface KmemcheckContext {
  readonly mode: number;
  readonly modeName: string;
  readonly phase: Phase;
  readonly balance: number;
  readonly addresses: readonly Address[];
  /** Null outside a cycle. */
  readonly savedFlags: number | null;
  readonly queue: readonly QueuedReport[];
  readonly queueSize: number;
  /** Totals for the run so far. */
  readonly reports: number;
  readonly lost: number;
}

export function kmemcheckContext({ kmemcheck, kernel }: MachineState): KmemcheckContext {
  const { mode, phase, balance, reports, lost } = kmemcheck;
  return {
    mode,
    modeName: modeName(mode),
    phase,
    balance,
    addresses: savedAddresses(kmemcheck),
    savedFlags: balance > 0 ? kmemcheck.savedFlags : null,
    queue: kmemcheck.queue.map(({ read, dump }) => ({
      text: read ? badReadText(read) : "fatal error",
      address: read?.address ?? null,
      rip: dump.rip,
    })),
    queueSize: kernel.config.queueSize,
    reports,
    lost,
  };
}
