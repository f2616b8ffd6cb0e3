import type { MachineEvent } from "../events/event.js";
import type { Archive, ChunkPlace } from "./archive.js";
import type { ChunkReader } from "./format/chunk-reader.js";
import { Damage } from "./format/damage.js";

/** Reads events in order, with no more work than decoding them. They are not frozen. */
export class EventCursor {
  /** The number of the event that `next` gave last. */
  index = 0;

  private reader: ChunkReader | null = null;
  /** Where the reader's chunk ends. */
  private end = 0;

  constructor(private readonly archive: Archive) {}

  /** Null at the end of the run. */
  next(): MachineEvent | null {
    return this.index < this.archive.length ? this.read() : null;
  }

  /** The next event, for a caller who knows that there is one. */
  read(): MachineEvent {
    try {
      const reader = this.reader ?? this.open(this.archive.chunkOf(this.index + 1));
      const event = reader.next();
      if (++this.index === this.end) this.leave(reader);
      return event;
    } catch (error) {
      this.reader = null;
      this.index = this.archive.chunkOf(this.index).start;
      throw this.archive.explain(error);
    }
  }

  /** Makes the next event the one after `position`. Only a move ahead within a chunk saves decoding from its start. */
  seek(position: number): this {
    if (position < this.index || position >= this.end || this.reader === null) {
      this.reader = null;
      this.index = position >= this.archive.length ? this.archive.length : this.archive.chunkOf(position + 1).start;
    }
    while (this.index < position && this.index < this.archive.length) this.read();
    return this;
  }

  private open(chunk: ChunkPlace): ChunkReader {
    this.reader = this.archive.readChunk(chunk);
    this.end = chunk.end;
    return this.reader;
  }

  private leave(reader: ChunkReader): void {
    if (!reader.exhausted) throw new Damage("a chunk holds more than its events");
    this.reader = null;
  }
}
