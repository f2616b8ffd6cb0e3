import type { StateDifference } from "../../inspect/state-difference.js";
import { type Block, pane } from "../draw/layout.js";
import { fitted, gap, type Line, span, spread } from "../draw/line.js";
import { type Comparison, pairOf } from "../viewer/comparison.js";
import type { Scene } from "../viewer/scene.js";
import type { Sight } from "./sight.js";

const NAME_COLUMNS = 17;
const MAX_VALUE_COLUMNS = 48;

/** The differences that tell most come first, since a small pane shows only a few. */
const ORDER: readonly StateDifference["part"][] = [
  "shadow",
  "pte",
  "tlb",
  "kmemcheck",
  "memory",
  "heap",
  "flag",
  "register",
];

/** The heading of one side. The run that the keys move is lit. */
export function runTitle({ moment: { run, position }, scene }: Sight, letter: string, columns: number): Line {
  const leads = run === scene.lead.run;
  const name = [span(leads ? `►${letter} ` : ` ${letter} `, leads ? "lit" : "key"), span(` ${run.name}`, "strong")];
  return spread(name, [span(`${position}/${run.timeline.length}`, "muted")], columns);
}

function differenceLine({ part, name, a, b }: StateDifference, columns: number): Line {
  const label = ["register", "flag", "kmemcheck"].includes(part) ? name : `${part} ${name}`;
  const width = Math.min((columns - NAME_COLUMNS - 1 - " ≠ ".length) >> 1, MAX_VALUE_COLUMNS);
  return [
    ...fitted([span(label, "muted")], NAME_COLUMNS),
    gap(1),
    ...fitted([span(a)], width),
    span(" ≠ ", "alarm"),
    span(b),
  ];
}

function standing(scene: Scene, comparison: Comparison): string {
  const { divergence, ignored } = comparison;
  const { a, b } = pairOf(scene.lead, comparison);
  const leftOut = ignored === "" ? "" : `, ignoring ${ignored}`;
  if (divergence === null) return `the runs did the same${leftOut}`;
  if (a === divergence.a && b === divergence.b) return `this is the first divergence${leftOut}`;
  return `first divergence at A ${divergence.a}, B ${divergence.b}${leftOut}`;
}

export function differencesPane(scene: Scene, comparison: Comparison, differences: readonly StateDifference[]): Block {
  const sorted = differences.toSorted((one, other) => ORDER.indexOf(one.part) - ORDER.indexOf(other.part));
  return pane(({ columns, rows }) => ({
    title: "Differences",
    subject: [span(standing(scene, comparison), "accent")],
    aside: sorted.length > rows ? [span(`${sorted.length - rows} more`, "muted")] : [],
    lines:
      sorted.length > 0
        ? sorted.map((difference) => differenceLine(difference, columns))
        : [[span("The two states agree here.", "muted")]],
  }));
}
