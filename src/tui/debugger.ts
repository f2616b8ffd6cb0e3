import { Controller, type Opener } from "./controller.js";
import { Display } from "./draw/display.js";
import { scrollOf } from "./draw/layout.js";
import { themeFor } from "./draw/theme.js";
import { frameOf, progressFrame } from "./frame.js";
import { Terminal } from "./terminal/terminal.js";

/** The debugger on the process's terminal: keys go to the controller, and its scene comes back as frames. */
export class Debugger {
  private readonly controller = new Controller(() => this.requestFrame());
  private readonly terminal = new Terminal({
    onKey: (key) => (key === "ctrl-c" ? this.end(0) : this.controller.press(key)),
    onDamage: () => this.requestFrame(),
    onEnd: (status) => this.end(status),
  });
  private readonly display = new Display(this.terminal.painter, themeFor(process.env));
  private nextFrame: NodeJS.Immediate | null = null;
  private status = 0;
  private failure: { error: unknown } | null = null;

  /** Returns the exit status, with the terminal as it was found. */
  async run(open: Opener): Promise<number> {
    this.terminal.open();
    try {
      await this.controller.run(open);
    } finally {
      if (this.nextFrame) clearImmediate(this.nextFrame);
      this.terminal.close();
      this.display.close();
    }
    if (this.failure) throw this.failure.error;
    return this.status;
  }

  private end(status: number): void {
    this.status = status;
    this.controller.stop();
  }

  /** All the keys that have come by the next turn of the event loop share one frame, so drawing never falls behind. */
  private requestFrame(): void {
    this.nextFrame ??= setImmediate(() => {
      this.nextFrame = null;
      try {
        this.draw();
      } catch (error) {
        this.failure ??= { error: this.controller.session?.run.blame(error) ?? error };
        this.controller.stop();
      }
    });
  }

  private draw(): void {
    const { session, jobs } = this.controller;
    const { size } = this.terminal;
    if (!session) {
      if (jobs.progress) this.display.show(progressFrame(jobs.progress, size));
      return;
    }
    const frame = frameOf(session.scene, jobs.progress, size);
    // Only a laid-out pane knows where its list ends, and scrolling past that must not pile up.
    session.update({ scroll: scrollOf(frame) ?? session.scene.scroll });
    this.display.show(frame);
  }
}
