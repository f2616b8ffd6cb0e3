import { isDeepStrictEqual } from "node:util";
import type { Page, PageStore } from "../reducers/page-store.js";
import { initialState, type MachineState } from "../reducers/state.js";
import type { Archive } from "./archive.js";
import { SummaryWriter } from "./chunk-summary.js";
import { EventCursor } from "./cursor.js";
import { Damage } from "./format/damage.js";
import { codeOf } from "./format/event-schema.js";
import { StoredPage } from "./format/keyframe-reader.js";
import { STATE, storesOf } from "./format/state-schema.js";
import { Replay } from "./replay.js";

function samePage(a: Page, b: Page): boolean {
  if (a === b || (a instanceof StoredPage && b instanceof StoredPage && a.reference === b.reference)) return true;
  return Buffer.compare(a.bytes, b.bytes) === 0;
}

function sameStore(a: PageStore, b: PageStore): boolean {
  const sameGroup = (group: Page[] | null, other: Page[] | null): boolean =>
    group === null || other === null ? group === other : group.every((page, i) => samePage(page, other[i]));
  return a.length === b.length && a.every((group, i) => sameGroup(group, b[i]));
}

function sameState(a: MachineState, b: MachineState): boolean {
  const stores = storesOf(b);
  return (
    isDeepStrictEqual(STATE.write(a), STATE.write(b)) && storesOf(a).every((store, i) => sameStore(store, stores[i]))
  );
}

/** Folds all the events, and holds each keyframe, chunk summary and count against them. */
function checkAgainstEvents(archive: Archive): void {
  const cursor = new EventCursor(archive);
  const summary = new SummaryWriter();
  const counts = archive.counts.map(() => 0);
  let replay = new Replay(archive, initialState());
  for (const chunk of archive.chunks) {
    if (chunk.base === chunk.number) {
      const keyframe = archive.keyframeFor(chunk);
      if (!sameState(keyframe, replay.state))
        throw new Damage(`the keyframe at ${chunk.start} is not the events' state`);
      replay = new Replay(archive, keyframe);
    }
    const { cpu } = replay.state;
    summary.noteDepth(cpu);
    while (cursor.index < chunk.end) {
      const event = cursor.read();
      const code = codeOf(event.type);
      replay.apply(event);
      counts[code]++;
      summary.noteType(code);
      summary.noteEvent(event, cpu);
    }
    if (!archive.summaryOf(chunk).bytes.equals(summary.take().bytes))
      throw new Damage(`chunk ${chunk.number} has a false summary`);
  }
  if (!isDeepStrictEqual(counts, archive.counts)) throw new Damage("its counts of events are false");
}

/** Checksums catch accidents. The rest catches a file whose parts are well formed but tell different stories. */
export function checkIntegrity(archive: Archive): void {
  archive.checkChecksums();
  try {
    checkAgainstEvents(archive);
  } catch (error) {
    throw archive.explain(error);
  }
}
