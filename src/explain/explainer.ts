import { type Address, hexAddress } from "../events/address.js";
import type { Stop } from "../events/kernel.js";
import { type BadRead, type ShadowCopyEvent, shadowName } from "../events/kmemcheck.js";
import { DebugInfo, type Place } from "../program/debug-info.js";
import type { ProgramImage } from "../program/image.js";
import { SymbolTable } from "../program/symbols.js";
import { returnAddresses } from "../reducers/cpu.js";
import { blocks, type Mention, objectAt, objectsOf } from "../reducers/heap.js";
import type { MachineState } from "../reducers/state.js";
import type { Failure, Finding, Leak, Moment, ObjectHistory } from "./finding.js";

/** How many frames are searched for one in the user's own files. */
const MAX_FRAMES = 64;

/** Explains what a run finds. Each method is given the state just after the event in question. */
export class Explainer {
  private readonly debug: DebugInfo;
  private readonly symbols: SymbolTable;

  constructor(image: ProgramImage) {
    this.debug = new DebugInfo(image);
    this.symbols = new SymbolTable(image);
  }

  /** Hears of every `shadow.copy`. */
  noteCopy(_state: MachineState, _event: ShadowCopyEvent): void {}

  explainRead(state: MachineState, read: BadRead): Finding {
    const { function: userFunction, file, line } = this.currentPlace(state);
    return {
      bits: 8 * read.size,
      state: shadowName(read.state),
      address: `0x${hexAddress(read.address)}`,
      function: this.symbols.at(state.cpu.rip)?.name ?? null,
      file,
      line,
      userFunction,
      source: file !== null && line !== null ? this.debug.sourceLine(file, line) : null,
      event: state.position,
      field: null,
      ...this.historyOf(state, read.address),
      copies: [],
      falseAlarm: null,
    };
  }

  explainStop(state: MachineState, { cause, message, address }: Stop): Failure {
    return { cause, message, ...this.currentPlace(state), event: state.position, ...this.historyOf(state, address) };
  }

  findLeaks(state: MachineState): Leak[] {
    const leaks = new Map<string, Leak>();
    const add = (site: Address, bytes: number): void => {
      const place = this.debug.placeOf(site);
      const key = JSON.stringify(place);
      const known = leaks.get(key);
      leaks.set(key, { ...place, objects: (known?.objects ?? 0) + 1, bytes: (known?.bytes ?? 0) + bytes });
    };
    for (const block of blocks(state)) {
      for (const { status, allocated, requested } of objectsOf(state, block)) {
        if (status === "live" && allocated) add(allocated.site, requested);
      }
    }
    for (const area of state.kernel.areas) if (area.kind === "vmalloc") add(area.site, area.size);
    return [...leaks.values()].sort((a, b) => b.bytes - a.bytes);
  }

  private currentPlace({ cpu }: MachineState): Place {
    return this.debug.placeOfTrace([cpu.rip, ...returnAddresses(cpu, MAX_FRAMES).map((address) => address - 1)]);
  }

  private momentOf(mention: Mention | null): Moment | null {
    return mention && { ...this.debug.placeOf(mention.site), event: mention.event };
  }

  private historyOf(state: MachineState, address: Address): ObjectHistory {
    const found = objectAt(state, address);
    if (!found) return { object: null, allocated: null, freed: null };
    const object = {
      address: `0x${hexAddress(found.address)}`,
      requested: found.requested,
      size: found.size,
      cache: found.cache === null ? null : state.slab.caches[found.cache].layout.name,
      serial: found.allocated ? found.serial : null,
      offset: address - found.address,
    };
    return { object, allocated: this.momentOf(found.allocated), freed: this.momentOf(found.freed) };
  }
}
