import type { Direction } from "../../timeline/search.js";
import { stepOneEvent } from "./moves.js";
import type { Session } from "./session.js";

/** Events a second. */
const SPEEDS = [0.25, 0.5, 1, 2, 5, 10, 30];

export function togglePlay(session: Session, direction: Direction): void {
  session.update({ playing: session.scene.playing === direction ? null : direction });
}

export function changeSpeed(session: Session, faster: boolean): void {
  const speed = SPEEDS[SPEEDS.indexOf(session.scene.speed) + (faster ? 1 : -1)] ?? session.scene.speed;
  session.update({ speed });
  if (session.scene.playing === null) session.say(`Autoplay speed: ${speed} a second. p starts it.`);
}

/** One step of autoplay. It pauses where `c` would stop, and at either end of the run. */
export async function playOn(session: Session): Promise<void> {
  const { playing, stops } = session.scene;
  if (playing === null) return;
  const moved = await stepOneEvent(session, playing);
  const { position, run } = session;
  const event = moved && position > 0 ? run.timeline.eventAt(position) : null;
  if (event === null || event.type === "kmemcheck.report" || stops.some(({ query }) => query.event(event, position))) {
    session.update({ playing: null });
  }
}
