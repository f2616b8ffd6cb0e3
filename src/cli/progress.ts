const FIRST_AFTER_MS = 1000;
const EVERY_MS = 200;

/** One line on standard error that is rewritten in place. It appears only on a terminal, and only in a long wait. */
export class Progress {
  private due = performance.now() + FIRST_AFTER_MS;
  private width = 0;
  /** While the output's last line is unfinished, a line of ours would overwrite it. */
  private blocked = false;

  show(text: string): void {
    if (!process.stderr.isTTY || this.blocked || performance.now() < this.due) return;
    this.due = performance.now() + EVERY_MS;
    const line = `kmemcheck: ${text} (Ctrl-C stops)`;
    process.stderr.write(`\r${line.padEnd(this.width)}`);
    this.width = line.length;
  }

  clear(): void {
    if (this.width > 0) process.stderr.write(`\r${" ".repeat(this.width)}\r`);
    this.width = 0;
  }

  /** Writes to standard output, with the line out of the way. */
  print(text: string): void {
    if (text === "") return;
    this.clear();
    process.stdout.write(text);
    this.blocked = process.stdout.isTTY === true && !text.endsWith("\n");
  }
}
