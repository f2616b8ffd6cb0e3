import { VIEWS, type View } from "./scene.js";
import type { Viewer } from "./viewer.js";

export function showView(viewer: Viewer, view: View): void {
  viewer.update({ view, scroll: 0, help: false });
}

export function cycleViews(viewer: Viewer, step: number): void {
  showView(viewer, VIEWS[(VIEWS.indexOf(viewer.scene.view) + step + VIEWS.length) % VIEWS.length]);
}

export function scrollBy(viewer: Viewer, rows: number): void {
  viewer.update({ scroll: viewer.scene.scroll + rows });
}

export function toggleHelp(viewer: Viewer): void {
  viewer.update({ help: !viewer.scene.help, scroll: 0 });
}

/** Escape: out of the help, and then back to the overview. */
export function backOut(viewer: Viewer): void {
  showView(viewer, viewer.scene.help ? viewer.scene.view : "Overview");
}
