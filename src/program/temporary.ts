import { rmSync } from "node:fs";

const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const paths = new Set<string>();

function remove(path: string): void {
  paths.delete(path);
  if (paths.size === 0) {
    process.off("exit", removeAll);
    for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
  }
  // A compiler may still be writing into a folder.
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

function removeAll(): void {
  for (const path of paths) remove(path);
}

/** Dies of the signal as the process would have, unless someone else listens and so decides what it means. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  process.kill(process.pid, signal);
}

/** Sees that a temporary file or folder goes if the process does. The function that it returns removes it now. */
export function removeAtExit(path: string): () => void {
  if (paths.size === 0) {
    process.on("exit", removeAll);
    for (const signal of FATAL_SIGNALS) process.prependListener(signal, onSignal);
  }
  paths.add(path);
  return (): void => remove(path);
}
