import { hexAddress, pageBase } from "../../events/address.js";
import { counted, PTE_BITS, shortHex } from "../../events/describe/notation.js";
import { PTE_HIDDEN, PTE_PRESENT } from "../../events/mmu.js";
import { type PageWalk, pageWalk, type TlbEntry, tlbEntries, type WalkLevel } from "../../inspect/translation.js";
import { type Block, listing, pane } from "../draw/layout.js";
import { gap, type Line, span, wrap } from "../draw/line.js";
import { highlight, type Sight } from "./sight.js";

/** From this width a level also shows its whole entry and its other bits. */
const WIDE_WALK = 70;

const VERDICTS: Readonly<Record<PageWalk["status"], string>> = {
  hidden: "Hidden: an access will fault.",
  shown: "Shown: an access goes through.",
  present: "Present, and not tracked.",
  unmapped: "Not mapped.",
};

function levelLine({ moment }: Sight, level: WalkLevel, columns: number): Line {
  const flipped = moment.changes.entry(level.entry);
  const bit = (name: string, mask: number, set: boolean): Line => [
    gap(1),
    span(`${name} ${set ? 1 : 0}`, (flipped & mask) !== 0 && "changed", level.level === 1 ? "strong" : "muted"),
  ];
  const others = level.bits.filter((name) => !(PTE_BITS[name as keyof typeof PTE_BITS] & (PTE_PRESENT | PTE_HIDDEN)));
  const wide = columns >= WIDE_WALK;
  return [
    span(level.name, "strong"),
    span(`[${level.index}]`.padEnd(6), "muted"),
    span(wide ? level.value : shortHex(level.frame).padEnd(9), flipped !== 0 && "changed"),
    ...bit("PRESENT", PTE_PRESENT, level.present),
    ...(level.level === 1 ? bit("HIDDEN", PTE_HIDDEN, level.hidden) : []),
    span(wide ? ` ${others.join(" ")}` : "", "muted"),
  ];
}

export function walkPane(sight: Sight): Block {
  const { state, translated } = sight.moment;
  const { levels, status, cached } = pageWalk(state, translated);
  return pane(({ columns }) => ({
    title: "Page walk",
    subject: [span(hexAddress(translated), "accent")],
    lines: [
      ...levels.map((level) => levelLine(sight, level, columns)),
      ...(cached?.stale
        ? wrap("The TLB is stale: no fault will come.", columns, "alarm")
        : wrap(VERDICTS[status], columns, highlight(sight, "pte", "page", false))),
    ],
  }));
}

function tlbLine({ moment }: Sight, { slot, page, frame, stale }: TlbEntry): Line {
  const inPlay = page === pageBase(moment.translated);
  return [
    span(inPlay ? "►" : " ", "key"),
    span(hexAddress(page), moment.changes.field("tlb", "pages", slot) && "changed", inPlay && "strong"),
    span(` → ${shortHex(frame)}`, "muted"),
    span(stale ? " STALE" : "", "alarm"),
  ];
}

/** The page in play comes first, then any stale entries, so that a short pane holds what matters. */
export function tlbPane(sight: Sight, scroll = 0): Block {
  const { state, translated, changes } = sight.moment;
  const page = pageBase(translated);
  const rank = (entry: TlbEntry): number => (entry.page === page ? 0 : entry.stale ? 1 : 2);
  const entries = tlbEntries(state).sort((a, b) => rank(a) - rank(b));
  const flushed = changes.field("tlb");
  const miss = [
    span("►", "key"),
    span(`${hexAddress(page)} ${flushed ? "flushed" : "no entry"}`, flushed ? "changed" : "muted"),
  ];
  const lines = [...(entries[0]?.page === page ? [] : [miss]), ...entries.map((entry) => tlbLine(sight, entry))];
  return pane(({ rows }) => ({
    title: "TLB",
    subject: [span(counted(entries.length, "entry", "entries"), "muted")],
    ...listing(lines, rows, scroll),
  }));
}
