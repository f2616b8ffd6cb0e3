import { whenOutputCloses } from "../output.js";

/** Lines are gathered up to this many characters for one write. */
const BATCH = 1 << 16;

function write(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

/** Prints lines no faster than the reader takes them, and stops making them once it has gone. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  // The command ends by itself, and keeps its exit status.
  whenOutputCloses(() => {});
  let batch = "";
  try {
    for (const line of lines) {
      batch += `${line}\n`;
      if (batch.length < BATCH) continue;
      const text = batch;
      batch = "";
      if (!(await write(text))) return;
    }
  } finally {
    // What came before a damaged part of the file is still worth having.
    if (batch !== "") await write(batch);
  }
}
