import type { Direction } from "../timeline/search.js";
import type { Key } from "./terminal/keyboard.js";
import { askPin, toggleFollowing } from "./viewer/addresses.js";
import { changeSpeed, togglePlay } from "./viewer/autoplay.js";
import { askIgnored, byDifference, swapLead } from "./viewer/comparison.js";
import { askSave } from "./viewer/files.js";
import * as moves from "./viewer/moves.js";
import { openPicker } from "./viewer/picker.js";
import { VIEWS } from "./viewer/scene.js";
import { askBreakpoint, askWatchpoint, clearStops } from "./viewer/stops.js";
import { followTrail, retrace } from "./viewer/trail.js";
import type { Viewer } from "./viewer/viewer.js";
import { backOut, cycleViews, scrollBy, showView, toggleHelp } from "./viewer/views.js";

export type Command = (viewer: Viewer) => void | Promise<void>;

/** One line of the help, and what its keys do. */
export interface Binding {
  readonly commands: readonly (readonly [Key, Command])[];
  readonly help: string;
  /** How the help writes the keys, if not one after the other. */
  readonly label?: string;
  /** Unless it is passive, a key closes the help and stops autoplay. */
  readonly passive?: boolean;
  /** The keys that follow it are text. */
  readonly asks?: boolean;
}

export interface KeyGroup {
  readonly title: string;
  readonly bindings: readonly Binding[];
}

const PAGE_ROWS = 10;

function key(name: Key, help: string, command: Command): Binding {
  return { commands: [[name, command]], help };
}

function bothWays(
  forward: Key,
  back: Key,
  help: string,
  move: (viewer: Viewer, direction: Direction) => void | Promise<void>,
): Binding {
  return {
    commands: [
      [forward, (viewer) => move(viewer, "forward")],
      [back, (viewer) => move(viewer, "backward")],
    ],
    help,
  };
}

function asking(binding: Binding): Binding {
  return { ...binding, asks: true };
}

function passive(binding: Binding): Binding {
  return { ...binding, passive: true };
}

function scrolling(name: Key, rows: number): [Key, Command] {
  return [name, (viewer) => scrollBy(viewer, rows)];
}

/** Every key of the debugger. The help is made from this table. */
export const KEY_GROUPS: readonly KeyGroup[] = [
  {
    title: "Move (upper case goes back)",
    bindings: [
      bothWays("right", "left", "one event", moves.byEvent),
      bothWays("s", "S", "one instruction", moves.byInstruction),
      bothWays("n", "N", "one source line", moves.byLine),
      bothWays("f", "F", "page fault", moves.byFault),
      bothWays("c", "C", "report, break- or watchpoint", moves.byStop),
      bothWays("r", "R", "report only", moves.byReport),
      bothWays("o", "O", "out of this function", moves.outOfThisFunction),
      asking(key("g", "go to an event, or 50%", moves.askPosition)),
      bothWays("end", "home", "the end, the start", moves.toEdge),
      asking(bothWays("/", "\\", "search the events' text", moves.askSearch)),
      asking(bothWays("e", "E", "search again", moves.byMatch)),
      passive(bothWays("p", "P", "autoplay", togglePlay)),
      passive(bothWays("+", "-", "autoplay faster, slower", (viewer, way) => changeSpeed(viewer, way === "forward"))),
    ],
  },
  {
    title: "From a report to its cause",
    bindings: [
      key("y", "why? to the bytes' origin", followTrail),
      key("Y", "return one jump", (viewer) => retrace(viewer, 1)),
      key("backspace", "return to the report", (viewer) => retrace(viewer)),
    ],
  },
  {
    title: "Mark",
    bindings: [
      asking(key("b", "breakpoint: function or line", askBreakpoint)),
      asking(
        bothWays("w", "W", "watch writes, or reads too", (viewer, way) => askWatchpoint(viewer, way !== "forward")),
      ),
      key("u", "unset all of those", clearStops),
      {
        commands: [["m", moves.toggleBookmark], ...bothWays("j", "J", "", moves.byBookmark).commands],
        help: "set a bookmark, jump to one",
      },
    ],
  },
  {
    title: "Look",
    bindings: [
      passive({
        commands: [
          ...VIEWS.map((view, index): [Key, Command] => [`${index + 1}`, (viewer) => showView(viewer, view)]),
          ["tab", (viewer) => cycleViews(viewer, 1)],
          ["shift-tab", (viewer) => cycleViews(viewer, -1)],
        ],
        label: `1-${VIEWS.length} Tab`,
        help: "choose a view",
      }),
      passive({
        commands: [
          scrolling("down", 1),
          scrolling("up", -1),
          scrolling("pagedown", PAGE_ROWS),
          scrolling("pageup", -PAGE_ROWS),
        ],
        label: "↓ ↑ PgDn",
        help: "scroll",
      }),
      asking(key("a", "pin memory at an address", askPin)),
      key("A", "follow the stack too", toggleFollowing),
    ],
  },
  {
    title: "Files",
    bindings: [
      asking(key("l", "load a run, or compare one", openPicker)),
      asking(key("v", "save this run", askSave)),
      bothWays("d", "D", "two runs: next difference", byDifference),
      key("x", "two runs: lead with the other", swapLead),
      asking(key("i", "two runs: ignore event types", askIgnored)),
      passive({
        commands: [
          ["?", toggleHelp],
          ["escape", backOut],
        ],
        help: "help; close or cancel",
      }),
      key("q", "quit", (viewer) => viewer.update({ quitting: true })),
    ],
  },
];

/** Keys that stand for one in the table. */
const ALIASES: Readonly<Record<Key, Key>> = { " ": "p", "=": "+" };

const BY_KEY = new Map(
  KEY_GROUPS.flatMap(({ bindings }) => bindings).flatMap((binding) =>
    binding.commands.map(([name, command]) => [name, { binding, command }] as const),
  ),
);

export function lookUp(name: Key): { binding: Binding; command: Command } | undefined {
  return BY_KEY.get(ALIASES[name] ?? name);
}

const KEY_LABELS: Readonly<Record<Key, string>> = {
  right: "→",
  left: "←",
  end: "End",
  home: "Home",
  backspace: "Backspace",
  escape: "Esc",
};

export function labelOf({ label, commands }: Binding): string {
  return label ?? commands.map(([name]) => KEY_LABELS[name] ?? name).join(" ");
}
