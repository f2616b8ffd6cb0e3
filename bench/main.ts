// Measures kmemcheck beside valgrind and gdb, and prints the tables of docs/performance.md.
import { statSync } from "node:fs";
import { cpus } from "node:os";
import { type Latencies, secondsToFirstFrame, wander } from "./debugger.js";
import { KMEMCHECK, lastPeakMemory, median, percentile, scratch, time } from "./measure.js";
import { buildNative, gdbRecordingRate, sourceOf, valgrind } from "./peers.js";

const WORKLOADS = ["heap", "compute"];
const REPEATS = 5;
const [FEW, STANDARD, MANY] = [20, 200, 600];

interface Figures {
  readonly events: number;
  readonly instructions: number;
  readonly bytes: number;
  /** Medians, in seconds. */
  readonly valgrind: number;
  readonly run: number;
  readonly save: number;
  readonly show: number;
  /** In MB. */
  readonly saveMemory: number;
  readonly debugging: Latencies;
}

async function measure(workload: string, rounds: number): Promise<Figures> {
  process.stderr.write(`${workload}, ${rounds} rounds\n`);
  const native = buildNative(workload, rounds);
  const snapshot = scratch("run.kmc");
  const command = [...KMEMCHECK, "run", sourceOf(workload), "-O2", "--mode", "1", `-DROUNDS=${rounds}`];
  // The contenders take turns, so that a slow moment of the host is shared among them.
  const turns = Array.from({ length: REPEATS }, () => {
    const [peer, run, save] = [valgrind(native), time(command), time([...command, "--save", snapshot])];
    if (!run.stdout.endsWith(peer.stdout)) throw new Error(`${workload} printed ${run.stdout}, not ${peer.stdout}`);
    const saveMemory = lastPeakMemory();
    const show = time([...KMEMCHECK, "show", snapshot, "--at", "end"]);
    return { valgrind: peer.seconds, run: run.seconds, save: save.seconds, show: show.seconds, saveMemory };
  });
  const middle = (key: keyof (typeof turns)[0]): number => median(turns.map((turn) => turn[key]));
  const { events, instructions } = JSON.parse(time([...command, "--json"]).stdout);
  return {
    events,
    instructions,
    bytes: statSync(snapshot).size,
    valgrind: middle("valgrind"),
    run: middle("run"),
    save: middle("save"),
    show: middle("show"),
    saveMemory: Math.max(...turns.map((turn) => turn.saveMemory)),
    debugging: await wander(snapshot, events),
  };
}

interface Result {
  readonly workload: string;
  readonly few: Figures;
  readonly standard: Figures;
  readonly many: Figures;
  readonly gdb: number;
}

const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
const seconds = (value: number): string => `${value.toFixed(2)} s`;
const millions = (count: number): string => `${(count / 1e6).toFixed(1)} M`;
const megabytes = (value: number): string => `${Math.round(value)} MB`;
const spread = (values: readonly number[]): string =>
  `${median(values).toFixed(0)} ms, ${percentile(values, 0.99).toFixed(0)} ms`;

const TARGETS: readonly [figure: string, target: string, value: (result: Result) => string][] = [
  ["`run` against valgrind", "at most 6×, 4×", ({ standard: s }) => times(s.run / s.valgrind)],
  ["`run --save` against `run`", "at most 2×", ({ standard: s }) => times(s.save / s.run)],
  [
    "instructions recorded a second, against gdb",
    "at least 100×, 400×",
    ({ standard: s, gdb }) => `${Math.round(s.instructions / s.save / gdb)}× (gdb: ${Math.round(gdb)})`,
  ],
  ["snapshot bytes an event", "at most 2, 5", ({ standard: s }) => (s.bytes / s.events).toFixed(2)],
  ["peak memory, recording", "at most 512 MB", ({ standard: s }) => megabytes(s.saveMemory)],
  ["peak memory, debugging", "at most 512 MB", ({ standard: s }) => megabytes(s.debugging.peakMemory)],
  [
    `\`show --at end\`, ${STANDARD} rounds against ${FEW}`,
    "at most 2×",
    ({ standard: s, few }) => times(s.show / few.show),
  ],
  [
    `a random seek, ${STANDARD} rounds against ${FEW}`,
    "at most 2×",
    ({ standard: s, few }) => times(median(s.debugging.seeks) / median(few.debugging.seeks)),
  ],
  ["a random seek: median, 99th percentile", "33 ms", ({ standard: s }) => spread(s.debugging.seeks)],
  ["a step back: median, 99th percentile", "33 ms", ({ standard: s }) => spread(s.debugging.stepsBack)],
];

function scalingRow(name: string, figures: Figures): string[] {
  const { instructions, events, run, save, saveMemory, debugging } = figures;
  const counts = [instructions, events].map(millions);
  return [
    name,
    ...counts,
    ...[figures.valgrind, run, save].map(seconds),
    ...[saveMemory, debugging.peakMemory].map(megabytes),
  ];
}

function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

const results: Result[] = [];
for (const workload of WORKLOADS) {
  results.push({
    workload,
    few: await measure(workload, FEW),
    standard: await measure(workload, STANDARD),
    many: await measure(workload, MANY),
    gdb: gdbRecordingRate(workload),
  });
}
const launches: number[] = [];
for (let i = 0; i < REPEATS; i++) launches.push(await secondsToFirstFrame());

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log(
  table(
    ["figure", "target", ...WORKLOADS],
    TARGETS.map(([figure, target, value]) => [figure, target, ...results.map(value)]),
  ),
);
console.log(
  table(
    [
      "workload, rounds",
      "instructions",
      "events",
      "valgrind",
      "`run`",
      "`run --save`",
      "memory, recording",
      "memory, debugging",
    ],
    results.flatMap(({ workload, few, standard, many }) => [
      scalingRow(`${workload}, ${FEW}`, few),
      scalingRow(`${workload}, ${STANDARD}`, standard),
      scalingRow(`${workload}, ${MANY}`, many),
    ]),
  ),
);
console.log(`From launch to the demo's first frame: ${seconds(median(launches))}.`);
