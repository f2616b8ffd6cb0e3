import { Writable } from "node:stream";
import type { Size } from "../draw/layout.js";

const BEGIN_UPDATE = "\x1b[?2026h";
const END_UPDATE = "\x1b[?2026l";
const CLEAR_SCREEN = "\x1b[2J";
const CLEAR_TO_LINE_END = "\x1b[K";

interface Output {
  size(): Size;
  write(text: string): void;
}

/**
 * Stands between Ink and the terminal. Each write is one whole frame, of which only the rows that changed go on, each
 * to its absolute place. So nothing flickers or scrolls, and a resize cannot leave pieces of an old frame behind.
 */
export class Painter extends Writable {
  private painted: readonly string[] | null = null;

  constructor(private readonly output: Output) {
    super({ decodeStrings: false });
  }

  /** Ink lays its frame out to this width. */
  get columns(): number {
    return this.output.size().columns;
  }

  /** The screen no longer holds what was painted, so the next frame starts from a blank one. */
  forget(): void {
    this.painted = null;
  }

  override _write(frame: string, _encoding: BufferEncoding, done: () => void): void {
    if (frame !== "") this.paint(frame.split("\n"));
    done();
  }

  private paint(rows: readonly string[]): void {
    const before = this.painted ?? [];
    let update = this.painted ? "" : CLEAR_SCREEN;
    for (let row = 0; row < Math.max(rows.length, before.length); row++) {
      // Clearing comes first: after a full row it would take the last character with it.
      if (rows[row] !== before[row]) update += `\x1b[${row + 1};1H${CLEAR_TO_LINE_END}${rows[row] ?? ""}`;
    }
    this.painted = rows;
    if (update !== "") this.output.write(BEGIN_UPDATE + update + END_UPDATE);
  }
}
