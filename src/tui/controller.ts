import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../events/input-error.js";
import { type Command, lookUp } from "./keys.js";
import { playOn } from "./session/autoplay.js";
import { Cancelled, Jobs } from "./session/jobs.js";
import { type Opening, openingScene } from "./session/opening.js";
import { pressInPicker } from "./session/picker.js";
import { pressInPrompt } from "./session/prompt.js";
import { Session } from "./session/session.js";
import type { Key } from "./terminal/keyboard.js";

/** Records or opens the runs to be debugged. */
export type Opener = (jobs: Jobs) => Promise<Opening>;

/** Stands in the queue of keys for a step of autoplay. */
const TICK = Symbol("tick");

function commandFor(key: Key): Command {
  return (session) => {
    const { prompt, picker, help } = session.scene;
    session.update({ notice: null });
    if (prompt) return pressInPrompt(session, prompt, key);
    if (picker) return pressInPicker(session, picker, key);
    const found = lookUp(key);
    if (!found) return session.say("That key does nothing here. ? lists the keys.");
    if (!found.binding.passive || key === "escape") session.update({ playing: null });
    if (!found.binding.passive && help) session.update({ help: false, scroll: 0 });
    return found.command(session);
  };
}

/**
 * Carries out keys one at a time and in order. Those that come while a recording or a search is running wait their
 * turn, so none is lost however fast they come.
 */
export class Controller {
  readonly jobs: Jobs;
  /** Null until the runs are open. */
  session: Session | null = null;
  private readonly waiting: (Key | typeof TICK)[] = [];
  private wake: (() => void) | null = null;
  private timer: NodeJS.Timeout | undefined;
  private stopped = false;

  /** `onChange` is called whenever the screen may need a new frame. */
  constructor(private readonly onChange: () => void) {
    this.jobs = new Jobs(() => {
      // An Escape that came before the job showed its progress still means it.
      if (this.jobs.progress && this.waitingCommands().includes("escape")) this.cancel();
      onChange();
    });
  }

  /** Whether every key so far has been carried out. */
  get idle(): boolean {
    return this.wake !== null;
  }

  /** Ends when the user quits or `stop` is called. */
  async run(open: Opener): Promise<void> {
    const opening = await open(this.jobs);
    try {
      if (!this.stopped) await this.serve(new Session(await openingScene(this.jobs, opening), this.jobs));
    } catch (error) {
      // With nothing to go back to, cancelling the search for the first position is leaving.
      if (!(error instanceof Cancelled)) throw (this.session?.run ?? opening.runs[0]).blame(error);
    } finally {
      clearTimeout(this.timer);
      if (this.session) this.session.closeRuns();
      else for (const run of opening.runs) run.timeline.close();
    }
  }

  press(key: Key): void {
    this.enqueue(key);
    if (this.jobs.progress === null) return;
    if (key === "escape") this.cancel();
    if (key === "q" && this.waitingCommands().includes(key)) this.stop();
  }

  stop(): void {
    this.stopped = true;
    this.cancel();
    this.wake?.();
  }

  /** The waiting keys, up to any that makes text of those behind it. */
  private waitingCommands(): Key[] {
    const keys = this.waiting.filter((key) => key !== TICK);
    const asking = keys.findIndex((key) => lookUp(key)?.binding.asks);
    return asking < 0 ? keys : keys.slice(0, asking);
  }

  /** The keys typed behind a job were meant for where it would have ended. */
  private cancel(): void {
    this.waiting.length = 0;
    this.jobs.cancel();
  }

  private enqueue(key: Key | typeof TICK): void {
    this.waiting.push(key);
    this.wake?.();
    this.wake = null;
  }

  private async serve(session: Session): Promise<void> {
    this.session = session;
    while (!this.stopped && !session.scene.quitting) {
      this.onChange();
      // Keys that came in one batch with `q` still get their frame.
      if (this.waiting[0] === "q") await nextTurn();
      const key = this.waiting.shift();
      if (key !== undefined) await this.carryOut(session, key === TICK ? playOn : commandFor(key));
      else await this.rest(session);
    }
  }

  private async carryOut(session: Session, command: Command): Promise<void> {
    try {
      await command(session);
    } catch (error) {
      session.update({ playing: null });
      if (error instanceof Cancelled) session.say("Cancelled.");
      else if (error instanceof InputError) session.complain(error.message);
      else throw error;
    }
  }

  private async rest({ scene }: Session): Promise<void> {
    if (scene.playing !== null) this.timer = setTimeout(() => this.enqueue(TICK), 1000 / scene.speed);
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    clearTimeout(this.timer);
  }
}
