import type { EventType } from "../events/event.js";

/** What may have happened in a chunk of events. A false answer is certain, so a search can skip the chunk. */
export declare class ChunkSummary {
  count(type: EventType): number;
}
