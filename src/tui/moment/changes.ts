import type { Patch } from "immer";
import type { Address, PhysicalAddress } from "../../events/address.js";
import { links } from "../../events/describe/cpu.js";
import type { Span as Bytes } from "../../events/describe/description.js";
import type { MachineEvent } from "../../events/event.js";
import type { Timeline } from "../../timeline/timeline.js";

export function covers({ address, size }: Bytes, byte: Address): boolean {
  return byte >= address && byte < address + size;
}

function writtenBy(event: MachineEvent | null): readonly Bytes[] {
  if (event?.type === "cpu.step") return links(event.store);
  if (event?.type === "memory.write") return [{ address: event.address, size: event.bytes.length }];
  return event?.type === "memory.clear" ? [event] : [];
}

/** What one event changed. immer's patches say which fields, and the event itself says which bytes of memory. */
export class Changes {
  /** The bits of RFLAGS that flipped. */
  readonly flags: number;
  private readonly patches: readonly Patch[];
  private readonly event: MachineEvent | null;
  private readonly written: readonly Bytes[];

  constructor(timeline: Timeline, index: number) {
    // The patches come first: replaying to them decodes the event on the way, but not the other way round.
    this.patches = index > 0 ? timeline.patchesAt(index) : [];
    this.event = index > 0 ? timeline.eventAt(index) : null;
    this.written = writtenBy(this.event);
    this.flags = this.field("cpu", "flags")
      ? timeline.stateAt(index - 1).cpu.flags ^ timeline.stateAt(index).cpu.flags
      : 0;
  }

  /** Whether anything changed at this path into the state, or beneath it. */
  field(...path: readonly (string | number)[]): boolean {
    return this.patches.some((patch) =>
      path.every((step, depth) => depth >= patch.path.length || String(patch.path[depth]) === String(step)),
    );
  }

  register(slot: number): boolean {
    return this.field("cpu", "registers", 2 * slot) || this.field("cpu", "registers", 2 * slot + 1);
  }

  byte(address: Address): boolean {
    return this.written.some((bytes) => covers(bytes, address));
  }

  shadow(address: Address): boolean {
    const { event } = this;
    return (event?.type === "shadow.mark" || event?.type === "shadow.copy") && covers(event, address);
  }

  /** The bits of this page-table entry that flipped. */
  entry(entry: PhysicalAddress): number {
    const { event } = this;
    return event?.type === "pte.change" && event.entry === entry ? event.before ^ event.after : 0;
  }
}
