import { setImmediate as nextTurn } from "node:timers/promises";
import { renderToString } from "ink";
import { onTestFinished } from "vitest";
import { loadProgram } from "../../../src/program/load.js";
import { record } from "../../../src/run/record.js";
import { Run } from "../../../src/run/run.js";
import { type RunSettings, resolveSettings } from "../../../src/run/settings.js";
import { openSnapshot } from "../../../src/timeline/timeline.js";
import { Controller } from "../../../src/tui/controller.js";
import type { Region } from "../../../src/tui/draw/layout.js";
import type { Line } from "../../../src/tui/draw/line.js";
import { Screen } from "../../../src/tui/draw/screen.js";
import type { Role } from "../../../src/tui/draw/theme.js";
import { frameOf } from "../../../src/tui/frame.js";
import { OpenRun } from "../../../src/tui/moment/open-run.js";
import type { Opening } from "../../../src/tui/viewer/opening.js";
import type { Viewer } from "../../../src/tui/viewer/viewer.js";

/** Runs an example or a file, and saves its snapshot at `path`. */
export async function saveRun(path: string, file: string, settings: RunSettings = { mode: 1 }) {
  const { image } = await loadProgram([file]);
  const timeline = await record(new Run(image, resolveSettings(settings)));
  await timeline.save(path);
  timeline.close();
  return path;
}

export function linesOf(region: Region): Line[] {
  return region.kind === "lines" ? [...region.lines] : region.children.flatMap(linesOf);
}

export function withoutStyles(text: string) {
  return text.replaceAll("\x1b", "\0").replace(/\0\[[\d;]*m/g, "");
}

/** The debugger without a terminal: keys go straight to its controller, and frames through Ink to a string. */
export class Driver {
  readonly controller = new Controller(() => {});
  /** Rejects if a command crashes, which then fails the test at once. */
  private running = Promise.resolve();

  static async open(paths: string[], opening: Partial<Opening> = {}) {
    const driver = new Driver();
    const [run, other] = paths.map(
      (path) => new OpenRun(path.split("/").at(-1) ?? "", openSnapshot(path), "recording"),
    );
    const running = driver.controller.run(async () => ({ runs: other ? [run, other] : [run], ...opening }));
    onTestFinished(() => {
      driver.controller.stop();
      return running;
    });
    driver.running = running;
    await driver.settled();
    return driver;
  }

  get viewer() {
    return this.controller.viewer as Viewer;
  }

  get position() {
    return this.viewer.position;
  }

  get event() {
    return this.viewer.run.timeline.eventAt(this.position);
  }

  get notice() {
    return this.viewer.scene.notice?.text;
  }

  /** The text of the current source line. */
  get source() {
    return this.viewer.run.program.sourceOf(this.viewer.moment.place)?.trim();
  }

  async press(...keys: string[]) {
    for (const key of keys) this.controller.press(key);
    await this.settled();
  }

  /** Opens a prompt with `key`, and answers it. */
  answer(key: string, text: string) {
    return this.press(key, ...text, "enter");
  }

  frame(columns = 80, rows = 24) {
    return frameOf(this.viewer.scene, this.controller.jobs.progress, { columns, rows });
  }

  screen(columns = 80, rows = 24) {
    const screen = <Screen region={this.frame(columns, rows)} theme={{ colour: false }} />;
    return withoutStyles(renderToString(screen, { columns }));
  }

  /** The pieces of the screen that have a role, in reading order for each pane. */
  marked(role: Role, columns = 160, rows = 48) {
    const spans = linesOf(this.frame(columns, rows)).flat();
    return spans.filter(({ roles, text }) => roles.includes(role) && text !== "").map(({ text }) => text.trim());
  }

  private async settled() {
    while (!this.controller.idle) await Promise.race([this.running, nextTurn()]);
  }
}
