import { freeze } from "immer";
import type { MachineEvent } from "../events/event.js";
import { sharePages } from "../reducers/page-store.js";
import { advance, publish, type Transition, workingCopy } from "../reducers/publish.js";
import { initialState, type MachineState } from "../reducers/state.js";
import type { Archive } from "./archive.js";
import { EventCursor } from "./cursor.js";
import { CHUNK_EVENTS } from "./format/limits.js";
import { RecentCache } from "./recent-cache.js";
import { Replay } from "./replay.js";
import { KEYFRAME_WORK, workOf } from "./work.js";

/**
 * A seek keeps the decoded events of the window that it lands in, and the state at the window's start. Steps in
 * either direction then replay no more than this many events, and decode none.
 */
const WINDOW = 1024;
const CACHED_WINDOWS = 16;
const CACHED_STATES = 16;

/** Immer's drafts are far slower than a working copy, so an event with more work than this goes without them. */
const MAX_DRAFT_WORK = KEYFRAME_WORK / 4;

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
      const stepped = before?.position === position - 1 ? this.step(before) : null;
      return stepped?.state ?? this.replayWindow(position);
    });
  }

  transitionTo(index: number): Transition {
    const transition = this.step(this.stateAt(index - 1));
    const state = this.states.obtain(index, () => transition?.state ?? this.replayWindow(index));
    return { state, patches: transition?.patches ?? [{ op: "replace", path: [], value: state }] };
  }

  /** Null if the event is too heavy for immer. */
  private step(before: MachineState): Transition | null {
    const event = this.eventAt(before.position + 1);
    try {
      return workOf(before, event) > MAX_DRAFT_WORK ? null : advance(before, event);
    } catch (error) {
      throw this.archive.explain(error);
    }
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
