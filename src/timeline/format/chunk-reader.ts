import type { MachineEvent } from "../../events/event.js";
import * as chunk from "./chunk.js";
import * as cycle from "./cycle-fields.js";
import { Damage } from "./damage.js";
import { EVENT } from "./event-schema.js";
import { type Stored, unpackMessage } from "./message.js";
import { FieldReader } from "./prediction.js";
import { readStep } from "./step-fields.js";

/** Decodes a chunk's events one at a time, so that those a replay has used die young. */
export class ChunkReader {
  private readonly input = new FieldReader();
  private records: readonly Stored[] = [];
  private recordsRead = 0;

  /** Starts a chunk. */
  load(block: Buffer): void {
    const { columns, records } = chunk.CHUNK.read(unpackMessage(block));
    this.input.load(columns);
    this.recordsRead = 0;
    this.records = records;
  }

  /** Whether the events so far have used all that the chunk stores. */
  get exhausted(): boolean {
    return this.input.exhausted && this.recordsRead === this.records.length;
  }

  /** The index says how many events there are: a chunk itself would predict more for ever. */
  next(): MachineEvent {
    const { input } = this;
    switch (input.type()) {
      case chunk.STEP:
        return readStep(input);
      case chunk.PTE_CHANGE:
        return cycle.readPteChange(input);
      case chunk.FLUSH:
        return cycle.readFlush(input);
      case chunk.FILL:
        return cycle.readFill(input);
      case chunk.FAULT:
        return cycle.readFault(input);
      case chunk.CHECK:
        return cycle.readCheck(input);
      case chunk.SHOW:
        return cycle.readShow(input);
      case chunk.TRAP:
        return { type: "cpu.trap", rip: input.rip };
      case chunk.HIDE:
        return cycle.readHide(input);
      case chunk.MARK:
        return cycle.readMark(input);
      case chunk.COPY:
        return cycle.readCopy(input);
      case chunk.ALLOC:
        return cycle.readAlloc(input);
      case chunk.FREE:
        return cycle.readFree(input);
      case chunk.RECORD:
        return this.nextRecord();
      default:
        throw new Damage("an event has an unknown type");
    }
  }

  private nextRecord(): MachineEvent {
    const event = EVENT.read(this.records[this.recordsRead++]);
    chunk.followRecord(this.input, event);
    return event;
  }
}
