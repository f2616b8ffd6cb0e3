import type { MachineEvent } from "../../events/event.js";
import { codeOf, TYPE_CODES } from "./event-schema.js";
import type { Stored } from "./message.js";
import type { Columns, FieldReader, FieldWriter } from "./prediction.js";
import { byteView, readArray, struct } from "./schema.js";

// What the writer and the reader of chunks agree on.

/** Consecutive events. The common ones are fields in the columns, and each of the others is a record. */
export interface Chunk {
  readonly columns: Columns;
  readonly records: readonly Stored[];
}

export const CHUNK = struct<Chunk>({
  columns: struct<Columns>({ gaps: byteView, corrections: byteView, literals: byteView }),
  records: { write: (records) => records, read: (stored) => readArray(stored) },
});

export const STEP = codeOf("cpu.step");
export const FAULT = codeOf("cpu.fault");
export const TRAP = codeOf("cpu.trap");
export const PTE_CHANGE = codeOf("pte.change");
export const FILL = codeOf("tlb.fill");
export const FLUSH = codeOf("tlb.flush");
export const CHECK = codeOf("kmemcheck.check");
export const SHOW = codeOf("kmemcheck.show");
export const HIDE = codeOf("kmemcheck.hide");
export const MARK = codeOf("shadow.mark");
export const COPY = codeOf("shadow.copy");
export const ALLOC = codeOf("object.alloc");
export const FREE = codeOf("object.free");
/** In place of a type's code: the event is the chunk's next record. */
export const RECORD = TYPE_CODES;

/** Keeps the prediction on the CPU's trail across a record. */
export function followRecord(predictor: FieldReader | FieldWriter, event: MachineEvent): void {
  if (event.type !== "cpu.step" && event.type !== "cpu.resume") return;
  predictor.rip = (event.type === "cpu.step" ? event.next : event.rip) | 0;
  predictor.flags = event.flags;
}
