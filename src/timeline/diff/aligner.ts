import type { Address } from "../../events/address.js";
import type { EventType } from "../../events/event.js";
import { AddressMatch } from "./addresses.js";
import type { CodeKey } from "./code-match.js";
import type { Both } from "./difference.js";
import { type Scrutiny, sameEvent, sameStep } from "./equivalence.js";
import { BEGINNING, type Bookmark, Reader, type Token } from "./reader.js";
import { type KeyAt, resynchronise } from "./resynchronise.js";
import { both, type Subject } from "./subject.js";

/** How two runs are compared. */
export interface Rules {
  readonly subjects: Both<Subject>;
  readonly sameImage: boolean;
  readonly keys: Both<(address: Address) => CodeKey>;
  readonly ignored: ReadonlySet<EventType>;
  readonly scrutiny: Scrutiny;
}

/** All that an aligner needs to go on from some point, exactly as it did the first time. */
export interface Checkpoint {
  readonly bookmarks: Both<Bookmark>;
  readonly skip: Both<number>;
  readonly differing: boolean;
}

export const START: Checkpoint = {
  bookmarks: { a: BEGINNING, b: BEGINNING },
  skip: { a: 0, b: 0 },
  differing: false,
};

/** How far two different stretches of kernel events, between the same two instructions, are searched for a match. */
const MAX_KERNEL_DETOUR = 64;

/** Runs meet again in the user's code. The same library routine may be running for two different calls. */
function userCode(reader: Reader): KeyAt<number> {
  return (distance) => {
    const token = reader.peek(distance);
    if (token === null) return undefined;
    return token.code?.user ? token.code.id : null;
  };
}

function kernelEvents(reader: Reader): KeyAt<EventType> {
  return (distance) => {
    const token = distance < MAX_KERNEL_DETOUR ? reader.peek(distance) : null;
    return token === null || token.code !== null ? undefined : token.event.type;
  };
}

/**
 * Walks two runs side by side, a token at a time. Instructions are the backbone: what the kernel does between two of
 * them on one side only is a difference that leaves the runs in step.
 */
export class Aligner {
  readonly readers: Both<Reader>;
  /** Whether the last move was over a difference. */
  differing: boolean;
  private skipA: number;
  private skipB: number;
  private readonly addresses: AddressMatch;

  constructor(
    private readonly rules: Rules,
    from: Checkpoint,
  ) {
    this.readers = both(
      rules.subjects,
      (subject, side) => new Reader(subject, rules.keys[side], rules.ignored, from.bookmarks[side]),
    );
    this.addresses = new AddressMatch(this.readers);
    this.differing = from.differing;
    this.skipA = from.skip.a;
    this.skipB = from.skip.b;
  }

  get checkpoint(): Checkpoint {
    const bookmarks = both(this.readers, (reader) => reader.bookmark);
    return { bookmarks, skip: { a: this.skipA, b: this.skipB }, differing: this.differing };
  }

  get finished(): boolean {
    return this.readers.a.head === null && this.readers.b.head === null;
  }

  /** Takes a token from one side or from both. */
  move(): void {
    const { a, b } = this.readers;
    if (this.skipA === 0 && this.skipB === 0) {
      if (a.head !== null && b.head !== null && corresponds(a.head, b.head)) {
        this.differing = !this.agrees(a.head, b.head);
        a.take();
        b.take();
        return;
      }
      ({ a: this.skipA, b: this.skipB } = this.detour(a.head, b.head));
    }
    this.differing = true;
    if (this.skipA > 0) a.take();
    if (this.skipB > 0) b.take();
    this.skipA = Math.max(this.skipA - 1, 0);
    this.skipB = Math.max(this.skipB - 1, 0);
  }

  private agrees({ event: a, code: codeA }: Token, { event: b, code: codeB }: Token): boolean {
    if (a.type !== "cpu.step") return sameEvent(a, b, this.addresses);
    if (b.type !== "cpu.step") return false;
    if (codeA?.wholeLine) return codeA.constants === codeB?.constants;
    return sameStep(a, b, this.addresses, this.rules.scrutiny);
  }

  /** How many tokens each side has before the two correspond again. */
  private detour(a: Token | null, b: Token | null): Both<number> {
    if (a === null) return { a: 0, b: 1 };
    if (b === null) return { a: 1, b: 0 };
    if (a.code !== null && b.code !== null) return resynchronise(both(this.readers, userCode));
    if (a.code !== null) return { a: 0, b: 1 };
    if (b.code !== null) return { a: 1, b: 0 };
    return resynchronise(both(this.readers, kernelEvents));
  }
}

function corresponds(a: Token, b: Token): boolean {
  return a.code === null || b.code === null ? a.event.type === b.event.type : a.code.id === b.code.id;
}
