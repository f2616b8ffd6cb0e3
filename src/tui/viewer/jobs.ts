import { setImmediate as nextTurn } from "node:timers/promises";
import type { Search } from "../../timeline/search.js";

/** How long work may go on before keys and frames get a turn. */
const SLICE_MS = 25;
/** Work that ends sooner than this never shows its progress, which would only flicker. */
const QUIET_MS = 150;

export interface Progress {
  /** Such as `Searching`. */
  readonly label: string;
  /** The event reached and the last one, where they are known. */
  readonly reached: number | null;
  readonly total: number | null;
}

export interface JobControl {
  readonly signal: AbortSignal;
  report(reached: number | null): void;
}

/** Thrown out of a search that the user cancelled. */
export class Cancelled extends Error {}

/** Runs long work, one piece at a time, so that it shows progress and can be cancelled. */
export class Jobs {
  /** Null unless a job has been running long enough to be seen. */
  progress: Progress | null = null;
  private controller: AbortController | null = null;

  constructor(private readonly onChange: () => void) {}

  cancel(): void {
    this.controller?.abort();
  }

  async run<Result>(
    label: string,
    total: number | null,
    work: (control: JobControl) => Promise<Result>,
  ): Promise<Result> {
    const started = performance.now();
    this.controller = new AbortController();
    const report = (reached: number | null): void => {
      if (performance.now() - started < QUIET_MS) return;
      this.progress = { label, reached, total };
      this.onChange();
    };
    try {
      return await work({ signal: this.controller.signal, report });
    } finally {
      this.controller = null;
      this.progress = null;
      this.onChange();
    }
  }

  /** For work that tells nothing of its progress and cannot be cancelled. */
  wait(label: string, work: Promise<void>): Promise<void> {
    return this.run(label, null, ({ report }) => {
      const timer = setInterval(() => report(null), QUIET_MS);
      return work.finally(() => clearInterval(timer));
    });
  }

  search<Result>(label: string, total: number, search: Search<Result>): Promise<Result> {
    return this.run(label, total, async ({ signal, report }) => {
      let deadline = performance.now() + SLICE_MS;
      for (let slice = search.next(); ; slice = search.next()) {
        if (slice.done) return slice.value;
        if (performance.now() < deadline) continue;
        report(slice.value);
        await nextTurn();
        if (signal.aborted) throw new Cancelled();
        deadline = performance.now() + SLICE_MS;
      }
    });
  }
}
