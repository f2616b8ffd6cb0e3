import { counted } from "../../events/describe/notation.js";
import { fileAndLine } from "../../inspect/program-view.js";
import { asManyAsFit, gap, joined, type Line, type Span, span, spread, widthOf } from "../draw/line.js";
import type { Moment } from "../moment/moment.js";
import type { Cursor } from "../moment/open-run.js";
import type { Progress } from "../viewer/jobs.js";
import { currentHop, type Scene, VIEWS } from "../viewer/scene.js";

type Hint = readonly [keys: string, meaning: string];

const DOT = span(" · ", "muted");

export function tabsLine({ view, help, picker }: Scene, columns: number): Line {
  const tabs = (named: boolean): Line =>
    joined(
      VIEWS.map((name, index) =>
        name === view && !help && !picker
          ? [span(`[${index + 1} ${name}]`, "lit")]
          : [span(`${index + 1}`, "key"), span(named ? ` ${name}` : "", "muted")],
      ),
      gap(columns >= 100 ? 3 : 1),
    );
  return widthOf(tabs(true)) <= columns ? tabs(true) : tabs(false);
}

/** The whole run as a bar: the past is thick, `!` is a report, `X` an oops, `◆` a bookmark and `●` is now. */
export function timelineBar({ run, position }: Cursor, bookmarks: readonly number[], columns: number): Line {
  const { length, summary } = run.timeline;
  const cellOf = (index: number): number => Math.round((index / Math.max(length, 1)) * (columns - 1));
  const now = cellOf(position);
  const marks = new Map<number, Span>();
  const report = span("!", "alarm");
  for (const bookmark of bookmarks) marks.set(cellOf(bookmark), span("◆", "fresh"));
  for (const { event } of summary.reports) if (!marks.has(cellOf(event))) marks.set(cellOf(event), report);
  if (summary.outcome === "oops") marks.set(cellOf(length), span("X", "alarm"));
  const under = marks.get(now);
  marks.set(now, under ? span(under.text, ...under.roles, "accessed") : span("●", "key"));
  const line: Span[] = [];
  let drawn = 0;
  for (const [cell, mark] of [...marks, [columns, gap(0)] as const].sort(([a], [b]) => a - b)) {
    line.push(cell <= now ? span("━".repeat(cell - drawn), "accent") : span("─".repeat(cell - drawn), "muted"), mark);
    drawn = cell + 1;
  }
  return line;
}

function eventCount({ run, position }: Cursor): Span {
  return span(`event ${position}/${run.timeline.length}`, "strong");
}

function verdict({ run }: Cursor): Line {
  const { reports, outcome, failure, leaks } = run.timeline.summary;
  const ending = failure?.cause === "interrupted" ? "interrupted" : outcome;
  const parts = [
    [span(counted(reports.length, "report"), reports.length > 0 ? "alarm" : "muted")],
    ...(leaks?.length ? [[span("leaks", "alarm")]] : []),
    ...(outcome === "finished" ? [] : [[span(ending, "alarm")]]),
  ];
  return joined(parts, DOT);
}

export function statusLine(scene: Scene, moment: Moment, columns: number): Line {
  const { stops, playing, speed, lead } = scene;
  const stopCounts = ["breakpoint", "watchpoint"].flatMap((kind) => {
    const count = stops.filter((stop) => stop.kind === kind).length;
    return count > 0 ? [counted(count, kind)] : [];
  });
  const facts = [
    playing === null ? null : `playing${playing === "forward" ? "" : " back"}, ${speed} a second`,
    fileAndLine(moment.place),
    ...stopCounts,
  ].flatMap((text) => (text === null ? [] : [[span(text)]]));
  const left = asManyAsFit([[eventCount(lead)], ...facts], DOT, columns);
  const rights = [[span(lead.run.name), DOT, ...verdict(lead)], verdict(lead)];
  const right = rights.find((line) => widthOf(left) + widthOf(line) < columns);
  return right ? spread(left, right, columns) : left;
}

function continueHint({ stops, lead: { run, position } }: Scene): Hint[] {
  if (stops.length > 0) return [["c C", "continue"]];
  const { reports, outcome } = run.timeline.summary;
  if (reports.some(({ event }) => event > position)) return [["c", "next report"]];
  if (outcome === "oops" && position < run.timeline.length) return [["c", "to the oops"]];
  return reports.some(({ event }) => event < position) ? [["C", "last report"]] : [];
}

/** The keys that most likely come next, the likeliest first. */
function hintsFor(scene: Scene, { event, run, position }: Moment): Hint[] {
  if (scene.help)
    return [
      ["Esc", "close the help"],
      ["↓ ↑", "scroll"],
    ];
  if (scene.playing !== null)
    return [
      ["Space", "pause"],
      ["+ -", "speed"],
    ];
  const step: Hint = ["→ ←", "step"];
  const hop = currentHop(scene);
  if (hop) return [...(hop.onward ? [["y", "further back"] as const] : []), ["Y", "return"], step];
  const failed = position === run.timeline.length && Boolean(run.timeline.summary.failure?.allocated);
  const why: Hint[] = event?.type === "kmemcheck.report" || failed ? [["y", "why? go to the cause"]] : [];
  return [
    ...why,
    ...(scene.trail.length > 0 ? [["Y", "return"] as const] : []),
    step,
    ...(scene.comparison ? [["d D", "difference"] as const] : []),
    ...continueHint(scene),
    ...(scene.comparison ? [["x", "swap lead"] as const] : []),
    ["f", "fault"],
    ["n", "line"],
    ["p", "play"],
    ["s", "instruction"],
    ["/", "search"],
    ["b", "break"],
    ["l", "load"],
  ];
}

export function hintsLine(hints: readonly Hint[], columns: number): Line {
  return asManyAsFit(
    hints.map(([keys, meaning]) => [span(keys, "key"), span(` ${meaning}`, "muted")]),
    gap(2),
    columns,
  );
}

/** A line being typed, with its cursor. The end of a long text stays in view. */
export function inputLine(label: string, text: string, example: string, columns: number): Line {
  const heading = span(`${label}${label.endsWith("?") ? "" : ":"} `, "key");
  let shown = [...text].slice(-columns);
  while (shown.length > 0 && heading.width + span(shown.join("")).width >= columns) shown = shown.slice(1);
  return [heading, span(shown.join("")), span(" ", "accessed"), span(text === "" ? ` ${example}` : "", "muted")];
}

export function progressLine({ label, reached, total }: Progress): Line {
  if (reached === null) return [span(`${label}…`, "key")];
  const extent = total === null ? `${reached} events` : `${Math.round((100 * reached) / Math.max(total, 1))}%`;
  return [span(`${label}… `, "key"), span(`${extent}  `), span("Esc", "key"), span(" cancels", "muted")];
}

/** The last line: progress, a prompt, a notice, or else what to press next. */
export function commandLine(scene: Scene, moment: Moment, progress: Progress | null, columns: number): Line {
  const { prompt, notice, picker } = scene;
  if (progress) return progressLine(progress);
  if (prompt) return inputLine(prompt.label, prompt.text, prompt.example, columns);
  if (notice) return [span(notice.text, notice.isError ? "alarm" : "strong")];
  if (picker)
    return hintsLine(
      [
        ["↓ ↑", "choose"],
        ["Enter", "open"],
        ["Tab", "compare with this run"],
        ["Esc", "close"],
      ],
      columns,
    );
  const always = hintsLine(
    [
      ["?", "help"],
      ["q", "quit"],
    ],
    columns,
  );
  return spread(hintsLine(hintsFor(scene, moment), columns - widthOf(always) - 2), always, columns);
}
