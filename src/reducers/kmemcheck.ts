import type { Address } from "../events/address.js";
import type { CheckEvent, DropEvent, HideEvent, Report, ReportEvent, ShowEvent } from "../events/kmemcheck.js";
import type { PteChangeEvent } from "../events/mmu.js";
import type { MachineState } from "./state.js";

export type Phase = "running" | "fault" | "check" | "show" | "step" | "trap" | "hide";

export const MAX_SAVED_ADDRESSES = 4;

export interface KmemcheckState {
  mode: number;
  /** Where in the cycle the latest event belongs. */
  phase: Phase;
  /** Page faults since an instruction last completed. */
  faults: number;

  // The per-CPU `kmemcheck_context`.
  balance: number;
  /** Only the first `addressCount` are saved addresses. See `savedAddresses`. */
  addresses: Address[];
  addressCount: number;
  savedFlags: number;

  /** `error_fifo`, oldest first. */
  queue: Report[];
  /** Reports lost since the tasklet last ran. */
  missed: number;
  previousRip: Address;

  // Totals for the run.
  reports: number;
  lost: number;
}

export function initialKmemcheck(): KmemcheckState {
  return {
    mode: 0,
    phase: "running",
    faults: 0,
    balance: 0,
    addresses: Array.from({ length: MAX_SAVED_ADDRESSES }, () => 0),
    addressCount: 0,
    savedFlags: 0,
    queue: [],
    missed: 0,
    previousRip: 0,
    reports: 0,
    lost: 0,
  };
}

export function savedAddresses({ addresses, addressCount }: KmemcheckState): Address[] {
  return addresses.slice(0, addressCount);
}

/** The CPU went on with the program: it filled the TLB or completed an instruction. */
export function reduceProgress(kmemcheck: KmemcheckState): void {
  if (kmemcheck.phase === "running") return;
  kmemcheck.phase = kmemcheck.balance > 0 ? "step" : "running";
}

export function reduceCompletion(kmemcheck: KmemcheckState): void {
  if (kmemcheck.phase === "running") return;
  reduceProgress(kmemcheck);
  kmemcheck.faults = 0;
}

export function reduceCheck(kmemcheck: KmemcheckState, { address }: CheckEvent): void {
  kmemcheck.phase = "check";
  if (kmemcheck.addressCount < MAX_SAVED_ADDRESSES) kmemcheck.addresses[kmemcheck.addressCount++] = address;
}

export function reducePtePhase(kmemcheck: KmemcheckState, { by }: PteChangeEvent): void {
  if (by === "kmemcheck_show_addr") kmemcheck.phase = kmemcheck.balance > 0 ? "hide" : "show";
  else if (by === "kmemcheck_hide_addr") kmemcheck.phase = "hide";
}

export function reduceShow({ kmemcheck, cpu }: MachineState, event: ShowEvent): void {
  kmemcheck.phase = "show";
  kmemcheck.balance++;
  kmemcheck.savedFlags = event.savedFlags;
  cpu.flags = event.flags;
}

export function reduceHide({ kmemcheck, cpu }: MachineState, event: HideEvent): void {
  kmemcheck.phase = "hide";
  kmemcheck.balance--;
  kmemcheck.addressCount = 0;
  cpu.flags = event.flags;
}

export function reduceReport(kmemcheck: KmemcheckState, { report }: ReportEvent): void {
  kmemcheck.queue.push(report);
  kmemcheck.reports++;
  if (report.read !== null) kmemcheck.previousRip = report.dump.rip;
}

export function reduceDrop(kmemcheck: KmemcheckState, { reason, rip }: DropEvent): void {
  kmemcheck.previousRip = rip;
  if (reason !== "queue-full") return;
  kmemcheck.missed++;
  kmemcheck.lost++;
}

export function reduceWakeup(kmemcheck: KmemcheckState): void {
  kmemcheck.phase = "running";
  kmemcheck.queue.length = 0;
  kmemcheck.missed = 0;
}
