import { TYPE_CODES } from "./event-schema.js";
import { CHUNK_EVENTS, MAX_CHUNKS } from "./limits.js";
import { count, exactly, integer, list, nullable, struct, uint31 } from "./schema.js";

/** A chunk's length, and the numbers of its blocks. */
export interface ChunkEntry {
  readonly events: number;
  readonly block: number;
  /** The state before the chunk's first event. */
  readonly keyframe: number | null;
}

/** The last block of a snapshot, which says what the others are. */
export interface Index {
  readonly setup: number;
  readonly summary: number;
  readonly chunks: readonly ChunkEntry[];
  /** Each block has the summaries of SUMMARIES_PER_BLOCK chunks. */
  readonly chunkSummaries: readonly number[];
  /** The events of the run, by type code. */
  readonly counts: readonly number[];
}

export const SUMMARIES_PER_BLOCK = 256;

export const INDEX = struct<Index>({
  setup: uint31,
  summary: uint31,
  chunks: list(
    struct<ChunkEntry>({ events: integer(1, CHUNK_EVENTS), block: uint31, keyframe: nullable(uint31) }),
    MAX_CHUNKS,
  ),
  chunkSummaries: list(uint31, MAX_CHUNKS / SUMMARIES_PER_BLOCK),
  counts: exactly(TYPE_CODES, count),
});
