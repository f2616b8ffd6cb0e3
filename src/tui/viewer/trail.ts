import { hexAddress } from "../../events/address.js";
import type { Span as Bytes } from "../../events/describe/description.js";
import { type BadRead, shadowName } from "../../events/kmemcheck.js";
import { fileAndLine } from "../../inspect/program-view.js";
import { peekShadow } from "../../reducers/frames.js";
import { objectAt } from "../../reducers/heap.js";
import type { MachineState } from "../../reducers/state.js";
import { type ShadowOrigin, shadowOrigin } from "../../timeline/history.js";
import { writing } from "../../timeline/queries.js";
import { find, type Search } from "../../timeline/search.js";
import type { Moment } from "../moment/moment.js";
import type { OpenRun } from "../moment/open-run.js";
import { currentHop, type Hop } from "./scene.js";
import type { Viewer } from "./viewer.js";

// The way from some bytes back to where they got their state, and back again.

type Landing = Omit<Hop, "from">;

const CAUSES: Readonly<Record<ShadowOrigin["kind"], string>> = {
  allocation: "were allocated",
  free: "were freed",
  write: "were written",
  copy: "were copied",
  "new-slab": "became part of a new slab",
  report: "were reported",
  annotation: "were marked by an annotation",
};

/** The bytes of a bad read from the first that has the reported state. */
function badBytes({ address, size, state: reported }: BadRead, state: MachineState): Bytes {
  let skipped = 0;
  while (skipped < size && peekShadow(state, address + skipped) !== reported) skipped++;
  return skipped < size ? { address: address + skipped, size: size - skipped } : { address, size: Math.max(size, 1) };
}

function placeAt({ program, timeline }: OpenRun, index: number): string {
  const event = timeline.eventAt(index);
  const place = fileAndLine(
    program.placeOf(timeline.stateAt(index), event.type === "cpu.step" ? event.rip : undefined),
  );
  return place === null ? "here" : `here, at ${place}`;
}

function landingAt(run: OpenRun, bytes: Bytes, { index, kind, source }: ShadowOrigin): Landing {
  const shadow = peekShadow(run.timeline.stateAt(index), bytes.address) ?? 0;
  const cause = `The bytes at ${hexAddress(bytes.address)} ${CAUSES[kind]} ${placeAt(run, index)}`;
  const landing = { to: index, bytes };
  if (source !== null) {
    const annotation = `${cause}, from ${hexAddress(source)}, where they were already ${shadowName(shadow)}.`;
    return { ...landing, annotation, onward: { address: source, size: bytes.size } };
  }
  if (kind === "free") return { ...landing, annotation: `${cause}.`, onward: bytes };
  return { ...landing, annotation: `${cause}, and stayed ${shadowName(shadow)} from then on.`, onward: null };
}

/** Memory with no shadow still has a history: the allocator's records, and the last write. */
function* untrackedLanding(run: OpenRun, bytes: Bytes, position: number): Search<Landing | null> {
  const object = objectAt(run.timeline.stateAt(position), bytes.address);
  const at = (to: number, cause: string, onward: Bytes | null): Landing => ({
    to,
    bytes,
    annotation: `The bytes at ${hexAddress(bytes.address)} ${cause} ${placeAt(run, to)}.`,
    onward,
  });
  if (object?.freed) return at(object.freed.event, CAUSES.free, bytes);
  const written = yield* find(run.timeline, position + 1, "backward", writing(bytes.address, bytes.size));
  if (object?.allocated && object.allocated.event > (written ?? 0))
    return at(object.allocated.event, CAUSES.allocation, null);
  return written === null ? null : at(written, "were last written", null);
}

function* originOf(run: OpenRun, bytes: Bytes, position: number): Search<Landing | null> {
  const tracked = peekShadow(run.timeline.stateAt(position), bytes.address) !== null;
  const origin = tracked ? yield* shadowOrigin(run.timeline, bytes.address, position) : null;
  if (origin === null) return yield* untrackedLanding(run, bytes, position);
  // kmemcheck marks what it has reported, which is never the cause that the user is after.
  return origin.kind === "report" ? yield* originOf(run, bytes, origin.index - 1) : landingAt(run, bytes, origin);
}

/** From a free, the trail goes on to the object's allocation. */
function allocationOf(run: OpenRun, { to, bytes }: Hop): Landing | null {
  const object = objectAt(run.timeline.stateAt(to), bytes.address);
  if (!object?.allocated) return null;
  const { event } = object.allocated;
  return { to: event, bytes, annotation: `The object was allocated ${placeAt(run, event)}.`, onward: null };
}

function* onwardFrom(run: OpenRun, hop: Hop): Search<Landing | null> {
  if (hop.onward === null) return null;
  const wasCopied = run.timeline.eventAt(hop.to).type === "shadow.copy";
  return wasCopied ? yield* originOf(run, hop.onward, hop.to - 1) : allocationOf(run, hop);
}

/** Starts from the bytes that were reported, or else from those that the memory pane is on. */
function firstStep({ run, event, state, position, focus }: Moment, pinned: Bytes | null): Search<Landing | null> {
  if (event?.type === "kmemcheck.report" && event.report.read) {
    return originOf(run, badBytes(event.report.read, state), position);
  }
  return originOf(run, pinned ?? { address: focus.address, size: focus.size }, position);
}

export async function followTrail(viewer: Viewer): Promise<void> {
  const { scene, run, position } = viewer;
  const hop = currentHop(scene);
  const pinned = scene.pin === null ? null : { address: scene.pin, size: 1 };
  const landing = await viewer.search(hop ? onwardFrom(run, hop) : firstStep(viewer.moment, pinned));
  if (landing === null) {
    viewer.say(hop ? "The trail ends here. Y returns." : "Nothing has happened to these bytes yet.");
    return;
  }
  await viewer.moveTo(landing.to);
  viewer.update({ trail: [...(hop ? scene.trail : []), { ...landing, from: position }] });
}

/** Takes back the last `hops` jumps of the trail, or all of them. */
export async function retrace(viewer: Viewer, hops = viewer.scene.trail.length): Promise<void> {
  const { trail } = viewer.scene;
  if (trail.length === 0) return viewer.say("There is nowhere to return to. y goes to the cause of a report.");
  await viewer.moveTo(trail[trail.length - hops].from);
  viewer.update({ trail: trail.slice(0, -hops) });
}
