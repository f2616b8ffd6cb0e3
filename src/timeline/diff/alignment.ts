import { isDeepStrictEqual } from "node:util";
import type { EventType } from "../../events/event.js";
import type { Direction, Search } from "../search.js";
import type { Timeline } from "../timeline.js";
import { Aligner, type Checkpoint, type Rules, START } from "./aligner.js";
import { CodeMatch, type Grain } from "./code-match.js";
import type { Both, SideName } from "./difference.js";
import { both, type Subject, subjectOf } from "./subject.js";

/** A position in each run. */
export type Pair = Both<number>;

/** How many moves lie between two checkpoints: a few milliseconds of work. */
const STRETCH = 1 << 14;

/** The alignment between two checkpoints. */
interface Stretch {
  readonly number: number;
  /** The positions at its start and after each move. */
  readonly path: Both<readonly number[]>;
  /** For each difference that begins in it, the first event that differs on each side. */
  readonly differences: readonly Pair[];
  readonly end: Checkpoint;
}

function order({ a, b }: Pair): number {
  return a + b;
}

/**
 * Which moment of one run goes with which of the other, and where they differ. It is worked out on demand from the
 * start. Only a checkpoint is kept for each stretch, and a stretch is aligned again when it is needed.
 * Its searches yield positions in run A, and may be dropped at any yield.
 */
export class Alignment {
  private readonly checkpoints: Checkpoint[] = [START];
  /** For each stretch aligned so far, the order of its first and last difference, or null if it has none. */
  private readonly extents: ({ readonly first: number; readonly last: number } | null)[] = [];
  /** Stands at the last checkpoint, unless a shortcut led there. */
  private frontier: Aligner | null = null;
  private finished = false;
  private cached: Stretch | null = null;

  constructor(private readonly rules: Rules) {}

  /** Where the nearest difference after or before a pair of positions begins, or null if there is none. */
  *difference(from: Pair, direction: Direction): Search<Pair | null> {
    const here = order(from);
    if (direction === "backward") {
      yield* this.extendWhile(({ a, b }) => a.position + b.position < here);
      const number = this.extents.findLastIndex((extent) => extent !== null && extent.first < here);
      return number < 0 ? null : (this.stretch(number).differences.findLast((pair) => order(pair) < here) ?? null);
    }
    let number = this.extents.findIndex((extent) => extent !== null && extent.last > here);
    if (number < 0) {
      const found = (): boolean => (this.extents.at(-1)?.last ?? here) > here;
      yield* this.extendWhile(() => !found());
      if (!found()) return null;
      number = this.extents.length - 1;
    }
    return this.stretch(number).differences.find((pair) => order(pair) > here) ?? null;
  }

  /** The position in the other run that goes with this one. While only one run has events, the other waits. */
  *counterpart(side: SideName, position: number): Search<number> {
    const other = side === "a" ? "b" : "a";
    const lengths = both(this.rules.subjects, ({ timeline }) => timeline.length);
    if (position === 0 || position >= lengths[side]) return position === 0 ? 0 : lengths[other];
    yield* this.extendWhile((bookmarks) => bookmarks[side].position < position);
    const last = this.checkpoints.findLastIndex(({ bookmarks }) => bookmarks[side].position < position);
    const { path } = this.stretch(Math.min(last, this.extents.length - 1));
    const [mine, theirs] = [path[side], path[other]];
    const next = mine.findIndex((candidate) => candidate >= position);
    if (next >= 0 && mine[next] === position) return theirs[next];
    // Events that do not count go together one for one, for as long as both sides have some.
    const before = next < 0 ? mine.length - 1 : next - 1;
    const limit = next < 0 ? lengths[other] : Math.max(theirs[next] - 1, theirs[before]);
    return Math.min(theirs[before] + position - mine[before], limit);
  }

  private *extendWhile(wanted: (bookmarks: Checkpoint["bookmarks"]) => boolean): Search<void> {
    while (!this.finished && wanted(this.checkpoints[this.extents.length].bookmarks)) {
      const number = this.extents.length;
      const shortcut = this.shortcut(number);
      if (shortcut) this.frontier = null;
      const { differences, end } = shortcut ?? this.advanceFrontier(number);
      const [first, last] = [differences[0], differences.at(-1)];
      this.extents.push(last === undefined ? null : { first: order(first), last: order(last) });
      this.checkpoints.push(end);
      yield end.bookmarks.a.position;
    }
  }

  private advanceFrontier(number: number): Stretch {
    this.frontier ??= new Aligner(this.rules, this.checkpoints[number]);
    const stretch = this.alignStretch(number, this.frontier);
    this.finished = this.frontier.finished;
    return stretch;
  }

  private stretch(number: number): Stretch {
    if (this.cached?.number === number) return this.cached;
    return this.shortcut(number) ?? this.alignStretch(number, new Aligner(this.rules, this.checkpoints[number]));
  }

  /** The rest of a chunk that both runs of one image have byte for byte. It needs no decoding. */
  private shortcut(number: number): Stretch | null {
    const { bookmarks, skip } = this.checkpoints[number];
    const { position } = bookmarks.a;
    if (!this.rules.sameImage || bookmarks.b.position !== position || skip.a + skip.b > 0) return null;
    const { a, b } = both(this.rules.subjects, ({ timeline }) => timeline.archive);
    const [mine, theirs] = [a.chunkOf(position + 1), b.chunkOf(position + 1)];
    if (mine.start !== theirs.start || mine.end !== theirs.end || mine.end <= position) return null;
    if (Buffer.compare(a.readChunk(mine), b.readChunk(theirs)) !== 0) return null;
    const [path, end] = [[position, mine.end], { position: mine.end, line: null }];
    return { number, path: { a: path, b: path }, differences: [], end: { ...START, bookmarks: { a: end, b: end } } };
  }

  private alignStretch(number: number, aligner: Aligner): Stretch {
    const { a, b } = aligner.readers;
    const path = { a: [a.position], b: [b.position] };
    const differences: Pair[] = [];
    for (let moves = 0; moves < STRETCH && !aligner.finished; moves++) {
      const { differing } = aligner;
      const headA = a.head?.index ?? a.subject.timeline.length;
      const headB = b.head?.index ?? b.subject.timeline.length;
      aligner.move();
      if (aligner.differing && !differing) differences.push({ a: headA, b: headB });
      path.a.push(a.position);
      path.b.push(b.position);
    }
    this.cached = { number, path, differences, end: aligner.checkpoint };
    return this.cached;
  }
}

export interface AlignedRuns {
  readonly subjects: Both<Subject>;
  readonly alignment: Alignment;
  /** The first events that differ, or null if the runs did the same. */
  readonly divergence: Pair | null;
  /** The user's functions whose instructions differ. */
  readonly changedFunctions: readonly string[];
}

/**
 * Compares two runs as far as their first divergence. Changed functions are matched by source line, so that a larger
 * frame or another register is no divergence; if nothing else differs, they are gone through again by instruction.
 */
export function* alignRuns(timelines: Both<Timeline>, ignored: ReadonlySet<EventType>): Search<AlignedRuns> {
  const subjects = both(timelines, subjectOf);
  const code = new CodeMatch(both(subjects, ({ program }) => program));
  const changedFunctions = code.changedFunctions();
  const sameArguments = isDeepStrictEqual(timelines.a.options.args, timelines.b.options.args);
  const closest = !sameArguments ? "all" : code.sameImage ? "heap" : "image";

  function* alignBy(grain: Grain): Search<AlignedRuns> {
    const keys = both(subjects, (_, side) => code.keys(side, grain));
    const scrutiny = grain === "line" ? "heap" : closest;
    const alignment = new Alignment({ subjects, sameImage: code.sameImage, keys, ignored, scrutiny });
    const divergence = yield* alignment.difference({ a: 0, b: 0 }, "forward");
    return { subjects, alignment, divergence, changedFunctions };
  }

  const byLine = changedFunctions.length > 0 ? yield* alignBy("line") : null;
  return byLine?.divergence ? byLine : yield* alignBy("instruction");
}
