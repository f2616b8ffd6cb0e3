import { applyPatches, freeze } from "immer";
import type { MachineEvent } from "../events/event.js";
import { sharePages } from "../reducers/page-store.js";
import { advance, publish, type Transition, workingCopy } from "../reducers/publish.js";
import { initialState, type MachineState } from "../reducers/state.js";
import type { Archive } from "./archive.js";
import { EventCursor } from "./cursor.js";
import { CHUNK_EVENTS } from "./format/limits.js";
import { patchesBetween } from "./patches.js";
import { RecentCache } from "./recent-cache.js";
import { Replay } from "./replay.js";
import { workOf } from "./work.js";

/**
 * A seek keeps the decoded events of the window that it lands in, and the state at the window's start. Steps in
 * either direction then replay no more than this many events, and decode none.
 */
const WINDOW = 1024;
const CACHED_WINDOWS = 16;
const CACHED_STATES = 16;

/**
 * Once the reducers have met immer's drafts, V8 runs them three times slower on a working copy too. So only a run whose
 * replays are short steps through drafts, and only for an event that writes little.
 */
const MAX_DRAFTED_RUN = 1 << 15;
const MAX_DRAFTED_WORK = 1 << 20;

/** Random access to events and states. All that it returns is frozen. */
export class Seeker {
  private readonly cursor: EventCursor;
  private readonly windows = new RecentCache<number, MachineEvent[]>(CACHED_WINDOWS);
  private readonly states = new RecentCache<number, MachineState>(CACHED_STATES);
  private readonly windowStates = new RecentCache<number, MachineState>(CACHED_STATES / 2);

  constructor(private readonly archive: Archive) {
    this.cursor = new EventCursor(archive);
  }

  eventAt(index: number): MachineEvent {
    return freeze(this.decoded(index), true);
  }

  stateAt(position: number): MachineState {
    return this.states.obtain(position, () => {
      if (position === 0) return publish(initialState());
      const before = this.nearest(position);
      return before?.position === position - 1 ? this.step(before).state : this.replayWindow(position);
    });
  }

  transitionTo(index: number): Transition {
    const { state, patches } = this.step(this.stateAt(index - 1));
    return { state: this.states.obtain(index, () => state), patches };
  }

  /** Either way immer makes the state, which shares with `before` all that did not change. */
  private step(before: MachineState): Transition {
    const event = this.eventAt(before.position + 1);
    try {
      const drafted = this.archive.length <= MAX_DRAFTED_RUN && workOf(before, event) <= MAX_DRAFTED_WORK;
      if (drafted) return advance(before, event);
    } catch (error) {
      throw this.archive.explain(error);
    }
    const replay = new Replay(this.archive, workingCopy(before));
    replay.apply(event);
    sharePages();
    const patches = patchesBetween(before, replay.state);
    return { state: applyPatches(before, patches), patches };
  }

  /** Windows are counted from the start of a chunk, so none spans two. */
  private windowStart(index: number): number {
    return index - 1 - ((index - 1 - this.archive.chunkOf(index).start) % WINDOW);
  }

  private windowFrom(start: number): readonly MachineEvent[] {
    return this.windows.obtain(start, () => {
      const length = Math.min(WINDOW, this.archive.chunkOf(start + 1).end - start);
      this.cursor.seek(start);
      return Array.from({ length }, () => this.cursor.read());
    });
  }

  private decoded(index: number): MachineEvent {
    const start = this.windowStart(index);
    return this.windowFrom(start)[index - 1 - start];
  }

  /** The latest of the cached states that are not past a position. */
  private nearest(position: number): MachineState | null {
    let nearest: MachineState | null = null;
    for (const state of [...this.states.kept(), ...this.windowStates.kept()]) {
      if (state.position <= position && state.position >= (nearest?.position ?? 0)) nearest = state;
    }
    return nearest;
  }

  private replayWindow(position: number): MachineState {
    const start = this.windowStart(position);
    const base = this.windowStates.obtain(start, () => this.replayTo(start));
    const events = this.windowFrom(start);
    const replay = new Replay(this.archive, workingCopy(base));
    for (let i = 0; i < position - start; i++) replay.apply(events[i]);
    return finished(replay);
  }

  private replayTo(position: number): MachineState {
    const chunk = this.archive.chunkOf(position + 1);
    const cached = this.nearest(position);
    const useCached = cached !== null && cached.position >= this.archive.chunks[chunk.base].start;
    const replay = new Replay(this.archive, useCached ? workingCopy(cached) : this.archive.keyframeFor(chunk));
    // Keyframes are this far apart only if the program rewrites much memory, and each state then holds a copy of it.
    if (position - replay.state.position > CHUNK_EVENTS) {
      this.states.clear();
      this.windowStates.clear();
    }
    const { cursor } = this;
    if (replay.state.position < position) {
      for (cursor.seek(replay.state.position); cursor.index < position; ) replay.apply(cursor.read());
    }
    return finished(replay);
  }
}

/** Nothing writes a replay's state again, so it can be frozen where it lies. */
function finished({ state }: Replay): MachineState {
  sharePages();
  return freeze(state, true);
}
