import { Observable } from "rxjs";
import type { MachineEvent } from "./events/event.js";
import { compare, open } from "./library/snapshot.js";
import type { RunOptions, Snapshot } from "./library/types.js";
import type { Difference } from "./timeline/diff/difference.js";

export { hexAddress } from "./events/address.js";
export type { EventType } from "./events/event.js";
export { InputError } from "./events/input-error.js";
export type { State } from "./library/types.js";
export type { Difference, MachineEvent, RunOptions, Snapshot };

/**
 * Runs `.c`, `.o` or `.ko` files as one program, or an example by name, and emits every event, frozen. Each
 * subscription is a run of its own, which stops on unsubscribing. Bad input is an `InputError` on the error channel.
 */
export function run(files: string | readonly string[], options: RunOptions = {}): Observable<MachineEvent> {
  return new Observable((subscriber) => {
    import("./library/running.js")
      .then(({ streamRun }) => streamRun(files, options, subscriber))
      .catch((error: unknown) => subscriber.error(error));
  });
}

/** Runs a program as `run` does, and keeps it all. */
export async function record(files: string | readonly string[], options: RunOptions = {}): Promise<Snapshot> {
  const { recordRun } = await import("./library/running.js");
  return recordRun(files, options);
}

/** Opens a `.kmc` file without loading the machine, or throws `InputError` with the reason. */
export function openSnapshot(path: string): Snapshot {
  return open(path);
}

/** How two runs differ. `ignore` takes event types and families, and `"mechanism"` for all of kmemcheck's own. */
export function diff(a: Snapshot, b: Snapshot, options: { readonly ignore?: readonly string[] } = {}): Difference {
  return compare(a, b, options.ignore ?? []);
}
