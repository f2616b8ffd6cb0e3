import type { Address } from "../../events/address.js";
import type { Span as Bytes } from "../../events/describe/description.js";
import type { Direction, Query } from "../../timeline/search.js";
import type { Cursor } from "../moment/open-run.js";
import type { Comparison } from "./comparison.js";
import type { Picker } from "./picker.js";
import type { Prompt } from "./prompt.js";

export const VIEWS = ["Overview", "Code", "Paging", "Memory", "Heap", "Reports", "Console", "Events", "Maps"] as const;

export type View = (typeof VIEWS)[number];

/** A breakpoint or a watchpoint. */
export interface Stop {
  readonly kind: "breakpoint" | "watchpoint";
  /** A function, `file:line`, or an address. */
  readonly name: string;
  readonly query: Query;
}

/** What the user has marked in one run. */
export interface Marks {
  /** Positions, ascending. */
  readonly bookmarks: readonly number[];
  readonly stops: readonly Stop[];
}

/** One jump from some bytes back to where they got their state. */
export interface Hop {
  readonly from: number;
  readonly to: number;
  /** The bytes in question, at their address after the jump. */
  readonly bytes: Bytes;
  readonly annotation: string;
  /** Where the trail goes on: these bytes, as they were just before the jump's end. Null if it ends here. */
  readonly onward: Bytes | null;
}

export interface Notice {
  readonly text: string;
  readonly isError: boolean;
}

/** Everything that the screen depends on. It is replaced, never changed, so selectors can be pure. */
export interface Scene extends Marks {
  /** The run that the keys move. */
  readonly lead: Cursor;
  readonly comparison: Comparison | null;
  readonly view: View;
  readonly help: boolean;
  /** Rows away from where the view's main pane rests. */
  readonly scroll: number;
  readonly pin: Address | null;
  readonly everyAccess: boolean;
  /** Oldest first. */
  readonly trail: readonly Hop[];
  readonly search: string | null;
  readonly playing: Direction | null;
  /** Events a second. */
  readonly speed: number;
  /** Shown beneath the sentence until the first move. */
  readonly welcome: string | null;
  /** Shown until the next key. */
  readonly notice: Notice | null;
  readonly prompt: Prompt | null;
  readonly picker: Picker | null;
  readonly quitting: boolean;
}

export const NO_MARKS: Marks = { bookmarks: [], stops: [] };

export function sceneAt(lead: Cursor): Scene {
  return {
    ...NO_MARKS,
    lead,
    comparison: null,
    view: "Overview",
    help: false,
    scroll: 0,
    pin: null,
    everyAccess: false,
    trail: [],
    search: null,
    playing: null,
    speed: 1,
    welcome: null,
    notice: null,
    prompt: null,
    picker: null,
    quitting: false,
  };
}

/** The last jump of the trail, while the user stands where it ended. */
export function currentHop({ trail, lead }: Scene): Hop | null {
  const hop = trail.at(-1);
  return hop?.to === lead.position ? hop : null;
}

/** The debugger's own remark on this position. */
export function annotationAt(scene: Scene): string | null {
  return currentHop(scene)?.annotation ?? scene.welcome;
}
