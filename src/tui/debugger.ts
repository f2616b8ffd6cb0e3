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
    onKey: (key) => (key === "ctrl-c" ? this.controller.stop() : this.controller.press(key)),
    onDamage: () => this.requestFrame(),
    onEnd: (signal) => this.end(signal),
  });
  private readonly display = new Display(this.terminal.painter, themeFor(process.env));
  private nextFrame: NodeJS.Immediate | null = null;
  private signal: NodeJS.Signals | null = null;
  private failure: { error: unknown } | null = null;

  /** Ends with the terminal as it was found. */
  async run(open: Opener): Promise<void> {
    this.terminal.open();
    try {
      await this.controller.run(open);
    } finally {
      if (this.nextFrame) clearImmediate(this.nextFrame);
      this.terminal.close();
      this.display.close();
      // Dying of the signal tells the parent what happened. And on a terminal that has gone, Node's own exit aborts.
      if (this.signal) process.kill(process.pid, this.signal);
    }
    if (this.failure) throw this.failure.error;
  }

  private end(signal: NodeJS.Signals): void {
    this.signal ??= signal;
    this.controller.stop();
  }

  /** All the keys that have come by the next turn of the event loop share one frame, so drawing never falls behind. */
  private requestFrame(): void {
    this.nextFrame ??= setImmediate(() => {
      this.nextFrame = null;
      try {
        this.draw();
      } catch (error) {
        this.failure ??= { error: this.controller.viewer?.run.blame(error) ?? error };
        this.controller.stop();
      }
    });
  }

  private draw(): void {
    const { viewer, jobs } = this.controller;
    const { size } = this.terminal;
    if (!viewer) {
      if (jobs.progress) this.display.show(progressFrame(jobs.progress, size));
      return;
    }
    const frame = frameOf(viewer.scene, jobs.progress, size);
    // Only a laid-out pane knows where its list ends, and scrolling past that must not pile up.
    viewer.update({ scroll: scrollOf(frame) ?? viewer.scene.scroll });
    this.display.show(frame);
  }
}
