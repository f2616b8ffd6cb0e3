import type { MachineEvent } from "../events/event.js";
import type { Archive } from "./archive.js";
import { ChunkReader } from "./format/chunk-reader.js";
import { Damage } from "./format/damage.js";

/** Reads events in order, with no more work than decoding them. They are not frozen. */
export class EventCursor {
  /** The number of the event that `next` gave last. */
  index = 0;

  private readonly reader = new ChunkReader();
  /** Where the reader's chunk ends. When `index` is there too, the next event starts a chunk. */
  private end = 0;

  constructor(private readonly archive: Archive) {}

  /** Null at the end of the run. */
  next(): MachineEvent | null {
    return this.index < this.archive.length ? this.read() : null;
  }

  /** The next event, for a caller who knows that there is one. */
  read(): MachineEvent {
    try {
      if (this.index === this.end) this.loadChunk();
      const event = this.reader.next();
      if (this.index + 1 === this.end && !this.reader.exhausted) throw new Damage("a chunk holds more than its events");
      this.index++;
      return event;
    } catch (error) {
      this.rewind(this.index);
      throw this.archive.explain(error);
    }
  }

  /** Makes the next event the one after `position`. Only a move ahead within a chunk saves decoding from its start. */
  seek(position: number): this {
    if (position >= this.archive.length) this.index = this.end = this.archive.length;
    else if (position < this.index || position >= this.end) this.rewind(position);
    while (this.index < Math.min(position, this.archive.length)) this.read();
    return this;
  }

  private rewind(position: number): void {
    this.index = this.end = this.archive.chunkOf(position + 1).start;
  }

  private loadChunk(): void {
    const chunk = this.archive.chunkOf(this.index + 1);
    this.reader.load(this.archive.readChunk(chunk));
    this.end = chunk.end;
  }
}
