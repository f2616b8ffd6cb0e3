import { type Block, type Part, type Size, sideBySide, stacked } from "./draw/layout.js";
import { cyclePane, cycleRows } from "./panes/cycle.js";
import { cachesPane, objectsPane } from "./panes/heap.js";
import { consolePane, eventsPane } from "./panes/history.js";
import { contextPane, reportsPane } from "./panes/kmemcheck.js";
import { mapsPane } from "./panes/maps.js";
import { memoryPane } from "./panes/memory.js";
import { tlbPane, walkPane } from "./panes/paging.js";
import { callStackPane, disassemblyPane, registerRows, registersPane } from "./panes/processor.js";
import type { Sight } from "./panes/sight.js";
import { sourcePane } from "./panes/source.js";
import { storyPane, storyRows } from "./panes/story.js";
import type { View } from "./viewer/scene.js";

// Which panes make up each view of one run, at any size.

/** The main column is as wide as a standard terminal. From WIDE on there is a second one beside it. */
const MAIN_COLUMNS = 81;
const WIDE = 124;
/** Two small panes fit next to each other from this width. */
const PAIR_COLUMNS = 78;

const WALK_ROWS = 6;
const CONTEXT_ROWS = 6;
const LEAST_SOURCE_ROWS = 2;
const LEAST_MEMORY_ROWS = 3;

type Arrangement = (sight: Sight, size: Size) => Part[];

/** Two panes of the same height: next to each other if there is room, else one above the other. */
function pair(first: Block, second: Block, part: Omit<Part, "block">, { columns }: Size): Part[] {
  if (columns < PAIR_COLUMNS) return [first, second].map((block) => ({ ...part, block }));
  return [{ ...part, block: sideBySide({ block: first, least: 42, grow: 1 }, { block: second, least: 36, grow: 1 }) }];
}

/** The cycle and the sentence. A long explanation may take the rows that the view beneath can spare. */
function heading(sight: Sight, { columns, rows }: Size, kept: number): Part[] {
  const cycle = cycleRows(columns);
  return [
    { block: cyclePane(sight), least: cycle },
    { block: storyPane(sight), least: Math.max(Math.min(storyRows(sight, columns), rows - cycle - kept), 3) },
  ];
}

function essentials(sight: Sight, size: Size): Part[] {
  return [
    ...heading(sight, size, LEAST_SOURCE_ROWS + LEAST_MEMORY_ROWS),
    { block: sourcePane(sight, sight.scene.scroll), least: LEAST_SOURCE_ROWS, grow: 1, rank: 1 },
    { block: memoryPane(sight), least: LEAST_MEMORY_ROWS, grow: 1, rank: 1 },
  ];
}

/** The essentials, and the extras too if the column has room for them beside a comfortable source and memory. */
function mainColumn(sight: Sight, size: Size, extras: readonly Part[]): Part[] {
  const [cycle, story, source, memory] = essentials(sight, size);
  const comfortable = [cycle, story, { ...source, least: 6, grow: 4 }, { ...memory, least: 6, grow: 2 }];
  const fits = comfortable.reduce((rows, { least }) => rows + least, 0) <= size.rows;
  return fits ? [...comfortable, ...extras] : [cycle, story, source, memory];
}

const machinery: Arrangement = (sight, size) => [
  { block: registersPane(sight), least: registerRows(size.columns), rank: 3 },
  ...pair(disassemblyPane(sight), callStackPane(sight), { least: 5, grow: 2, rank: 4 }, size),
  ...pair(walkPane(sight), tlbPane(sight), { least: WALK_ROWS, rank: 2 }, size),
];

const bookkeeping: Arrangement = (sight, size) => [
  ...pair(contextPane(sight), cachesPane(sight), { least: CONTEXT_ROWS, rank: 6 }, size),
  { block: objectsPane(sight), least: 4, rank: 7 },
];

const overview: Arrangement = (sight, size) => {
  const events: Part = { block: eventsPane(sight), least: 6, grow: 2, rank: 5 };
  const console: Part = { block: consolePane(sight), least: 6, grow: 1, rank: 6 };
  if (size.columns < WIDE) return mainColumn(sight, size, [...machinery(sight, size), events, console]);
  const side = { ...size, columns: size.columns - MAIN_COLUMNS };
  const left = stacked(...mainColumn(sight, { ...size, columns: MAIN_COLUMNS - 1 }, [console]));
  const right = stacked(...machinery(sight, side), ...bookkeeping(sight, side), events);
  return [
    {
      block: sideBySide({ block: left, least: MAIN_COLUMNS }, { block: right, least: side.columns }),
      least: size.rows,
    },
  ];
};

/** A view keeps the cycle and the sentence above it, so that stepping makes sense in any of them. */
function beneathHeading(kept: number, arrange: Arrangement): Arrangement {
  return (sight, size) => [
    ...heading(sight, size, kept).map((part) => ({ ...part, rank: 1 })),
    ...arrange(sight, size),
  ];
}

function whole(paneOf: (sight: Sight, scroll: number) => Block): Arrangement {
  return (sight) => [{ block: paneOf(sight, sight.scene.scroll), least: 6, grow: 1 }];
}

const code: Arrangement = (sight, size) => [
  { block: sourcePane(sight), least: 4, grow: 1, rank: 1 },
  ...pair(disassemblyPane(sight), callStackPane(sight, sight.scene.scroll), { least: 4, grow: 2 }, size),
  { block: registersPane(sight), least: registerRows(size.columns), grow: 1 },
];

const paging: Arrangement = (sight, size) => [
  ...pair(walkPane(sight), tlbPane(sight, sight.scene.scroll), { least: WALK_ROWS, grow: 1 }, size),
  { block: contextPane(sight), least: CONTEXT_ROWS - 1, rank: 2 },
  { block: eventsPane(sight), least: 6, grow: 2, rank: 3 },
];

const heap: Arrangement = (sight) => [
  { block: cachesPane(sight), least: 3, grow: 1 },
  { block: objectsPane(sight, sight.scene.scroll), least: 4, grow: 3 },
];

const reports: Arrangement = (sight, size) => [
  {
    block: contextPane(sight),
    least: CONTEXT_ROWS + Math.min(sight.moment.state.kmemcheck.queue.length, size.rows >> 3) - 1,
  },
  ...whole(reportsPane)(sight, size),
];

const ARRANGEMENTS: Readonly<Record<View, Arrangement>> = {
  Overview: overview,
  Code: code,
  Paging: beneathHeading(11, paging),
  Memory: beneathHeading(11, whole(memoryPane)),
  Heap: beneathHeading(11, heap),
  Reports: reports,
  Console: whole(consolePane),
  Events: beneathHeading(11, whole(eventsPane)),
  Maps: whole(mapsPane),
};

export function viewOf(sight: Sight): Block {
  return (size) => stacked(...ARRANGEMENTS[sight.scene.view](sight, size))(size);
}
