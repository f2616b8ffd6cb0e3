import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import xterm from "@xterm/headless";
import { packagePath } from "../../../src/program/package-root.js";

export const KEYS = {
  right: "\x1b[C",
  left: "\x1b[D",
  up: "\x1b[A",
  down: "\x1b[B",
  home: "\x1b[H",
  end: "\x1b[F",
  enter: "\r",
  escape: "\x1b",
  ctrlC: "\x03",
};

/** Only a wait that is going to fail takes this long. */
const PATIENCE_MS = 60_000;

export interface PtyOptions {
  columns?: number;
  rows?: number;
  cwd?: string;
  env?: Record<string, string>;
}

/** Compiles the program that provides the pseudo-terminal, and returns its path. */
export function buildPty(folder: string) {
  const path = join(folder, "pty");
  execFileSync("gcc", ["-o", path, packagePath("test/tui/support/pty.c")]);
  return path;
}

/** A command on a real pseudo-terminal, whose screen a terminal emulator keeps. */
export class Pty {
  readonly emulator: xterm.Terminal;
  /** Every byte that the command wrote. */
  output = "";
  private readonly child: ChildProcess;
  private readonly ended: Promise<{ status: number; modesRestored: boolean }>;

  constructor(pty: string, command: string[], { columns = 80, rows = 24, cwd, env }: PtyOptions = {}) {
    this.emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    this.child = spawn(pty, [String(columns), String(rows), ...command], {
      cwd,
      env: { ...process.env, TERM: "xterm-256color", NO_COLOR: "", ...env },
      stdio: ["pipe", "pipe", "pipe", "pipe"],
    });
    this.child.stdout?.setEncoding("utf8").on("data", (data) => {
      this.output += data;
      this.emulator.write(data);
    });
    this.ended = Promise.all([text(this.child.stderr as NodeJS.ReadableStream), once(this.child, "close")]).then(
      ([verdict]) => JSON.parse(verdict),
    );
  }

  get lines() {
    const buffer = this.emulator.buffer.active;
    return Array.from(
      { length: this.emulator.rows },
      (_, row) => buffer.getLine(buffer.baseY + row)?.translateToString(true) ?? "",
    );
  }

  get screen() {
    return this.lines.join("\n");
  }

  type(keys: string) {
    this.child.stdin?.write(keys);
    return this;
  }

  resize(columns: number, rows: number) {
    this.emulator.resize(columns, rows);
    return this.request(`size ${columns} ${rows}`);
  }

  signal(name: NodeJS.Signals) {
    return this.request(`signal ${constants.signals[name]}`);
  }

  hangUp() {
    return this.request("hangup");
  }

  /** Waits until a whole frame on the screen matches, and returns the screen. */
  shows(expected: string | RegExp) {
    const matches = () =>
      !this.emulator.modes.synchronizedOutputMode &&
      (typeof expected === "string" ? this.screen.includes(expected) : expected.test(this.screen));
    return new Promise<string>((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Never saw ${expected} in:\n${this.screen}`)), PATIENCE_MS);
      const check = () => {
        if (!matches()) return;
        clearTimeout(timer);
        watcher.dispose();
        resolve(this.screen);
      };
      const watcher = this.emulator.onWriteParsed(check);
      check();
    });
  }

  /** Waits for the command to end. `restored` says that it left the terminal as it found it. */
  async exit() {
    const { status, modesRestored } = await this.ended;
    await new Promise<void>((resolve) => this.emulator.write("", resolve));
    const cursorShown = this.output.lastIndexOf("\x1b[?25h") >= this.output.lastIndexOf("\x1b[?25l");
    const { buffer, modes } = this.emulator;
    return {
      status,
      restored: modesRestored && cursorShown && buffer.active.type === "normal" && modes.wraparoundMode,
    };
  }

  /** Ends the command if it is still running. */
  async close() {
    this.child.stdin?.end();
    await this.ended;
  }

  private request(line: string) {
    (this.child.stdio[3] as Writable).write(`${line}\n`);
    return this;
  }
}
