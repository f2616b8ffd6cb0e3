import type { Address } from "../events/address.js";
import { copiedShadow, INITIALIZED, type ShadowCopyEvent } from "../events/kmemcheck.js";
import { returnAddresses } from "../reducers/cpu.js";
import { type HeapObject, objectAt } from "../reducers/heap.js";
import type { MachineState } from "../reducers/state.js";

/** Neighbouring `shadow.copy` events of one call, such as all those of one `memcpy`. */
interface Transfer {
  /** The bytes from `start` up to `end` came from `distance` bytes further on. */
  start: Address;
  end: Address;
  readonly distance: number;
  readonly firstEvent: number;
  lastEvent: number;
  /** The `movs`, and the calls that led to it. */
  readonly trace: readonly Address[];
  /** The object that they came from, as it was then. */
  readonly from: HeapObject | null;
}

/** One step of a byte's way, seen backwards. */
export interface Hop {
  readonly source: Address;
  readonly event: number;
  readonly trace: readonly Address[];
  readonly from: HeapObject | null;
}

/** When the log is full, its older half is forgotten. */
const MAX_TRANSFERS = 1 << 16;
/** A `movs` iteration with its cycle takes fewer events than this. */
const MAX_EVENT_GAP = 64;
const TRACE_FRAMES = 12;

function carriesBadBytes({ states, size }: ShadowCopyEvent): boolean {
  for (let index = 0; index < size; index++) if (copiedShadow(states, index) !== INITIALIZED) return true;
  return false;
}

/** Copies from before an object's latest allocation or free are not why its bytes have their state. */
function lastReset(object: HeapObject | null): number {
  return (object?.freed ?? object?.allocated)?.event ?? 0;
}

/** Remembers the copies that carried bytes which were not initialized. Other copies cost next to nothing. */
export class CopyLog {
  private transfers: Transfer[] = [];

  note(state: MachineState, event: ShadowCopyEvent): void {
    if (this.extend(state, event) || !carriesBadBytes(event)) return;
    if (this.transfers.length === MAX_TRANSFERS) this.transfers = this.transfers.slice(MAX_TRANSFERS / 2);
    const { address, source, size } = event;
    this.transfers.push({
      start: address,
      end: address + size,
      distance: source - address,
      firstEvent: state.position,
      lastEvent: state.position,
      trace: [state.cpu.rip, ...returnAddresses(state.cpu, TRACE_FRAMES).map((each) => each - 1)],
      from: objectAt(state, source),
    });
  }

  /** The copies that brought a bad byte of `object` to `address`, the latest first. */
  *hopsTo(address: Address, object: HeapObject | null): Generator<Hop> {
    let byte = address;
    let since = lastReset(object);
    for (let index = this.transfers.length - 1; index >= 0 && this.transfers[index].lastEvent > since; index--) {
      const { start, end, distance, firstEvent, trace, from } = this.transfers[index];
      if (byte < start || byte >= end) continue;
      byte += distance;
      since = lastReset(from);
      yield { source: byte, event: firstEvent, trace, from };
    }
  }

  private extend({ position, cpu }: MachineState, { address, source, size }: ShadowCopyEvent): boolean {
    const last = this.transfers.at(-1);
    if (!last || position - last.lastEvent > MAX_EVENT_GAP || source - address !== last.distance) return false;
    if (cpu.rip !== last.trace[0] || cpu.calls[cpu.calls.length - 2] - 1 !== last.trace[1]) return false;
    if (last.from && (source < last.from.address || source >= last.from.address + last.from.size)) return false;
    if (address === last.end) last.end += size;
    else if (address + size === last.start) last.start = address;
    else return false;
    last.lastEvent = position;
    return true;
  }
}
