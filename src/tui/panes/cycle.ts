import { modeName } from "../../events/describe/notation.js";
import { isDirect } from "../../events/memory-map.js";
import { IF, TF } from "../../events/registers.js";
import { CYCLE } from "../../inspect/context.js";
import { pageWalk } from "../../inspect/translation.js";
import type { Phase } from "../../reducers/kmemcheck.js";
import { type Block, pane } from "../draw/layout.js";
import { asManyAsFit, gap, joined, type Line, span } from "../draw/line.js";
import type { Role } from "../draw/theme.js";
import { highlight, type Sight } from "./sight.js";

const PHASES: readonly Phase[] = ["running", ...CYCLE];

const CAPTIONS: Readonly<Record<Phase, string>> = {
  running: "program",
  fault: "#PF",
  check: "shadow",
  show: "map page",
  step: "1 insn",
  trap: "#DB",
  hide: "unmap",
};

const ARROW = "─►";
const CELL = 9;
const WIDE_DIAGRAM = PHASES.length * CELL + (PHASES.length - 1) * ARROW.length;

function centred(part: Line[number], columns: number): Line {
  const before = (columns - part.width) >> 1;
  return [gap(before), part, gap(columns - part.width - before)];
}

/** The lit phase is in capitals and brackets, so that it stands out with no styling at all. */
function phaseLabel(phase: Phase, current: Phase): Line[number] {
  return phase === current ? span(`[${phase.toUpperCase()}]`, "lit") : span(phase);
}

function diagram(current: Phase, columns: number): Line[] {
  if (columns < WIDE_DIAGRAM) {
    const labels = CYCLE.map((phase) => [phaseLabel(phase, current)]);
    return [joined(labels, span(columns < 48 ? "→" : " → ", "muted"))];
  }
  const caption = (phase: Phase): Line => centred(span(CAPTIONS[phase], phase === current ? "accent" : "muted"), CELL);
  return [
    joined(
      PHASES.map((phase) => centred(phaseLabel(phase, current), CELL)),
      span(ARROW, "muted"),
    ),
    joined(PHASES.map(caption), gap(ARROW.length)),
  ];
}

function gauge(label: string, value: string, ...roles: readonly (Role | false)[]): Line {
  return [span(`${label} `, "muted"), span(value, ...roles, "strong")];
}

/** The few facts that the cycle turns on and off. */
function gauges(sight: Sight): Line[] {
  const { state, changes, translated, focus } = sight.moment;
  const { status, cached, levels } = pageWalk(state, isDirect(translated) ? translated : focus.address);
  const entryChanged = levels.some(({ entry }) => changes.entry(entry) !== 0);
  const tlb = cached === null ? "no entry" : cached.stale ? "STALE" : "cached";
  const tlbChanged = isDirect(translated) && changes.field("tlb");
  const flag = (name: string, bit: number): Line =>
    gauge(name, state.cpu.flags & bit ? "1" : "0", highlight(sight, "flag", name, (changes.flags & bit) !== 0));
  const { balance, queue } = state.kmemcheck;
  return [
    gauge("page", status, highlight(sight, "pte", "page", entryChanged)),
    gauge("TLB", tlb, highlight(sight, "tlb", "entry", tlbChanged), tlb === "STALE" && "alarm"),
    flag("TF", TF),
    flag("IF", IF),
    gauge("balance", `${balance}`, highlight(sight, "kmemcheck", "balance", changes.field("kmemcheck", "balance"))),
    gauge("queue", `${queue.length}`, highlight(sight, "kmemcheck", "queued", changes.field("kmemcheck", "queue"))),
  ];
}

/** The rows that the pane takes at this width, with its title. */
export function cycleRows(columns: number): number {
  return columns > WIDE_DIAGRAM ? 4 : 3;
}

export function cyclePane(sight: Sight): Block {
  const { state, changes } = sight.moment;
  const { phase, mode } = state.kmemcheck;
  const modeRole = highlight(sight, "kmemcheck", "mode", changes.field("kmemcheck", "mode"));
  return pane(({ columns }) => ({
    title: "Cycle",
    subject: columns < WIDE_DIAGRAM && phase === "running" ? [phaseLabel(phase, phase)] : [],
    aside: [span("mode ", "muted"), span(columns < WIDE_DIAGRAM ? `${mode}` : `${mode}, ${modeName(mode)}`, modeRole)],
    lines: [...diagram(phase, columns), asManyAsFit(gauges(sight), gap(columns < WIDE_DIAGRAM ? 1 : 4), columns)],
  }));
}
