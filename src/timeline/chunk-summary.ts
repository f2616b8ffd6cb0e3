import { type Address, PAGE_MASK, PAGE_SHIFT, PAGE_SIZE } from "../events/address.js";
import type { RegisterWrite, StepEvent } from "../events/cpu.js";
import type { EventType, MachineEvent } from "../events/event.js";
import { type CpuState, callDepth } from "../reducers/cpu.js";
import { LOAD, type SpanTest, STORE, someSpan, type Touch } from "./footprint.js";
import { codeOf, TYPE_CODES } from "./format/event-schema.js";

// A summary is a fixed row of bytes. Addresses share its cells by their low bits, so noting one is a single store.

/** A 32-bit count for each type code, then the least depth of calls. */
const DEPTH = 4 * TYPE_CODES;
/** A byte for each register slot, after one for NO_REGISTER. */
const REGISTERS = DEPTH + 4 + 1;
/** A byte for each 64 bytes of code that RIP arrived in. */
const CODE = 512;
const CODE_CELLS = 512;
const CODE_SHIFT = 6;
/** The ways in which each page was touched. */
const PAGES = 1024;
const PAGE_CELLS = 1024;

export const SUMMARY_BYTES = PAGES + PAGE_CELLS;

function pagesSpanned(address: Address, size: number): number {
  return Math.min(Math.max(Math.ceil(((address & PAGE_MASK) + size) / PAGE_SIZE), 1), PAGE_CELLS);
}

/** What may have happened in a chunk of events. A false answer is certain, so a search can skip the chunk. */
export class ChunkSummary {
  constructor(readonly bytes: Buffer) {}

  /** The fewest open calls at any position from the chunk's start to its end. */
  get leastDepth(): number {
    return this.bytes.readUInt32LE(DEPTH);
  }

  count(type: EventType): number {
    return this.bytes.readUInt32LE(4 * codeOf(type));
  }

  writesRegister(slot: number): boolean {
    return this.bytes[REGISTERS + slot] !== 0;
  }

  /** Whether RIP may have arrived in this half-open range. */
  mayReach(start: Address, end: Address): boolean {
    const cells = Math.min(
      Math.ceil((end - start + (start & ((1 << CODE_SHIFT) - 1))) / (1 << CODE_SHIFT)),
      CODE_CELLS,
    );
    for (let i = 0; i < cells; i++) {
      if (this.bytes[CODE + (((start >> CODE_SHIFT) + i) & (CODE_CELLS - 1))] !== 0) return true;
    }
    return false;
  }

  mayTouch(address: Address, size: number, touch: Touch): boolean {
    for (let i = pagesSpanned(address, size) - 1; i >= 0; i--) {
      if (this.bytes[PAGES + (((address >> PAGE_SHIFT) + i) & (PAGE_CELLS - 1))] & touch) return true;
    }
    return false;
  }
}

export class SummaryWriter {
  private readonly bytes = new Uint8Array(SUMMARY_BYTES);
  private readonly counts = new Int32Array(TYPE_CODES);
  private leastDepth = 0;
  private readonly noteSpan: SpanTest = (address, size, touch) => {
    this.noteBytes(address, size, touch);
    return false;
  };

  noteType(code: number): void {
    this.counts[code]++;
  }

  noteStep(step: StepEvent, cpu: CpuState): void {
    this.noteCode(step.next);
    this.bytes[REGISTERS + step.register] = 1;
    if (step.more !== null) this.noteWrites(step.more);
    for (let load = step.load; load !== null; load = load.more) this.noteBytes(load.address, load.size, LOAD);
    for (let store = step.store; store !== null; store = store.more) this.noteBytes(store.address, store.size, STORE);
    if (step.flow !== "plain") this.noteDepth(cpu);
  }

  /** Serves for any event. The chunk writer notes the common ones itself, which is faster. */
  noteEvent(event: MachineEvent, cpu: CpuState): void {
    if (event.type === "cpu.step") {
      this.noteStep(event, cpu);
      return;
    }
    if (event.type === "cpu.resume") {
      this.noteCode(event.rip);
      this.noteWrites(event.registers);
    }
    someSpan(event, this.noteSpan);
  }

  noteDepth(cpu: CpuState): void {
    if (callDepth(cpu) < this.leastDepth) this.leastDepth = callDepth(cpu);
  }

  notePage(address: Address, touch: Touch): void {
    this.bytes[PAGES + ((address >> PAGE_SHIFT) & (PAGE_CELLS - 1))] |= touch;
  }

  noteBytes(address: Address, size: number, touch: Touch): void {
    const low = address | 0;
    this.notePage(low, touch);
    if ((low & PAGE_MASK) + size <= PAGE_SIZE) return;
    for (let i = pagesSpanned(low, size) - 1; i > 0; i--) this.notePage((low + i * PAGE_SIZE) | 0, touch);
  }

  /** Ends the summary. The next must start with `noteDepth`. */
  take(): ChunkSummary {
    const summary = Buffer.from(this.bytes);
    for (const [code, count] of this.counts.entries()) summary.writeUInt32LE(count, 4 * code);
    summary.writeUInt32LE(this.leastDepth, DEPTH);
    this.bytes.fill(0);
    this.counts.fill(0);
    this.leastDepth = 2 ** 31 - 1;
    return new ChunkSummary(summary);
  }

  private noteCode(address: Address): void {
    this.bytes[CODE + ((address >> CODE_SHIFT) & (CODE_CELLS - 1))] = 1;
  }

  private noteWrites(first: RegisterWrite | null): void {
    for (let write = first; write !== null; write = write.more) this.bytes[REGISTERS + write.register] = 1;
  }
}
