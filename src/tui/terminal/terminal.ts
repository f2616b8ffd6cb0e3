import type { Size } from "../draw/layout.js";
import { type Key, listenToKeys } from "./keyboard.js";
import { Painter } from "./painter.js";

/** The alternate screen, with no cursor and no wrapping at the right edge. */
const TAKE_SCREEN = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const RETURN_SCREEN = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** For a terminal that does not know its size, as a bare pseudo-terminal does not. */
const DEFAULT_SIZE: Size = { columns: 80, rows: 24 };

export interface TerminalListener {
  onKey(key: Key): void;
  /** The screen was resized or wiped, and needs a whole frame. */
  onDamage(): void;
  /** A signal or a lost terminal ends the debugger. */
  onEnd(signal: NodeJS.Signals): void;
}

/** The user's terminal, borrowed: from `open` until `close`, or until the process ends in any way short of SIGKILL. */
export class Terminal {
  readonly painter: Painter;
  private readonly undo: (() => void)[] = [];
  private taken = false;

  constructor(private readonly listener: TerminalListener) {
    this.painter = new Painter({
      size: () => this.size,
      write: (text) => this.taken && process.stdout.write(text),
    });
  }

  get size(): Size {
    const { columns, rows } = process.stdout;
    return columns > 0 && rows > 0 ? { columns, rows } : DEFAULT_SIZE;
  }

  open(): void {
    const hangUp = (): void => this.listener.onEnd("SIGHUP");
    for (const signal of ENDING_SIGNALS) this.listen(process, signal, () => this.listener.onEnd(signal));
    this.listen(process, "exit", () => this.release());
    // This runs before Node prints the error, which would otherwise vanish with the alternate screen.
    this.listen(process, "uncaughtExceptionMonitor", () => this.release());
    this.listen(process.stdout, "resize", () => this.repaint());
    this.listen(process.stdin, "end", hangUp);
    // These stay to the end: a terminal that has gone also fails the writes that give it back.
    process.stdin.on("error", hangUp);
    process.stdout.removeAllListeners("error").on("error", hangUp);
    this.undo.push(listenToKeys(process.stdin, (key) => this.press(key)));
    this.take();
  }

  close(): void {
    this.release();
    for (const undo of this.undo.splice(0)) undo();
    process.stdin.pause();
  }

  private press(key: Key): void {
    if (key === "ctrl-z") this.suspend();
    else if (key === "ctrl-l") this.repaint();
    else this.listener.onKey(key);
  }

  /** Raw mode switches the terminal's own Ctrl-Z off. The signal returns when the shell resumes the job. */
  private suspend(): void {
    this.release();
    process.kill(0, "SIGTSTP");
    this.take();
    this.repaint();
  }

  private repaint(): void {
    this.painter.forget();
    this.listener.onDamage();
  }

  private take(): void {
    this.taken = true;
    process.stdin.setRawMode(true);
    process.stdout.write(TAKE_SCREEN);
  }

  private release(): void {
    if (!this.taken) return;
    this.taken = false;
    process.stdout.write(RETURN_SCREEN);
    process.stdin.setRawMode(false);
  }

  private listen(source: NodeJS.EventEmitter, event: string, listener: () => void): void {
    source.on(event, listener);
    this.undo.push(() => source.off(event, listener));
  }
}
