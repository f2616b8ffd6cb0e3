import { type Instance, render } from "ink";
import type { Painter } from "../terminal/painter.js";
import type { Region } from "./layout.js";
import { Screen } from "./screen.js";
import type { Theme } from "./theme.js";

/** The Ink app, which shows one frame after another. */
export class Display {
  private app: Instance | null = null;

  constructor(
    private readonly painter: Painter,
    private readonly theme: Theme,
  ) {}

  show(frame: Region): void {
    const screen = <Screen region={frame} theme={this.theme} />;
    if (this.app) {
      this.app.rerender(screen);
      return;
    }
    this.app = render(screen, {
      stdout: this.painter as unknown as NodeJS.WriteStream,
      // In this mode Ink hands every frame over whole and at once, also under CI=true, where it otherwise draws none.
      debug: true,
      exitOnCtrlC: false,
      patchConsole: false,
      isScreenReaderEnabled: false,
    });
  }

  close(): void {
    this.app?.unmount();
  }
}
