import { VIEWS, type View } from "./scene.js";
import type { Session } from "./session.js";

export function showView(session: Session, view: View): void {
  session.update({ view, scroll: 0, help: false });
}

export function cycleViews(session: Session, step: number): void {
  showView(session, VIEWS[(VIEWS.indexOf(session.scene.view) + step + VIEWS.length) % VIEWS.length]);
}

export function scrollBy(session: Session, rows: number): void {
  session.update({ scroll: session.scene.scroll + rows });
}

export function toggleHelp(session: Session): void {
  session.update({ help: !session.scene.help, scroll: 0 });
}

/** Escape: out of the help, and then back to the overview. */
export function backOut(session: Session): void {
  showView(session, session.scene.help ? session.scene.view : "Overview");
}
