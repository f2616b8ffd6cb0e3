import { hexAddress } from "../../events/address.js";
import { counted } from "../../events/describe/notation.js";
import { type CacheView, cacheViews, usedObjects } from "../../inspect/heap.js";
import { type HeapObject, type Mention, objectAt } from "../../reducers/heap.js";
import { type Block, listing, pane } from "../draw/layout.js";
import { fitted, type Line, span } from "../draw/line.js";
import type { Moment } from "../moment/moment.js";
import type { Sight } from "./sight.js";

const CACHE_NAME = 16;

function cacheLine({ changes }: Moment, { number, name, live, capacity, slabs, flags }: CacheView): Line {
  return [
    ...fitted([span(name, "strong")], CACHE_NAME),
    span(` ${live}/${capacity} live`, changes.field("slab", "caches", number) && "changed"),
    span(`, ${[counted(slabs, "slab"), ...flags].join(", ")}`, "muted"),
  ];
}

export function cachesPane({ moment }: Sight): Block {
  const lines = cacheViews(moment.state).map((cache) => cacheLine(moment, cache));
  return pane(({ rows }) => {
    const changed = lines.findIndex((line) => line.some(({ roles }) => roles.includes("changed")));
    return {
      title: "Slabs",
      ...listing(lines.length > 0 ? lines : [[span("No slab yet.", "muted")]], rows, 0, changed - rows + 1),
    };
  });
}

function objectLine({ names, position }: Moment, object: HeapObject, inPlay: boolean): Line {
  const { address, status, serial, requested, allocated, freed } = object;
  const where = (verb: string, mention: Mention | null): string => {
    const place = mention && (names.place(mention.site) ?? names.symbol(mention.site));
    return place === null ? "" : ` ${verb} ${place}`;
  };
  const changed = allocated?.event === position || freed?.event === position;
  return [
    span(inPlay ? "►" : " ", "key"),
    span(`${hexAddress(address)} `, inPlay && "strong"),
    span(status.padEnd(5), changed && "changed", status === "freed" ? "freed" : "initialized"),
    span(` ${requested} B`),
    span(` #${serial}${where("from", allocated)}${where("freed", freed)}`, "muted"),
  ];
}

/** The object in play comes first. A heap may hold millions, so only those up to the last row are looked at. */
export function objectsPane({ moment }: Sight, scroll = 0): Block {
  const { state, focus } = moment;
  const held = objectAt(state, focus.address);
  const inPlay = held?.allocated ? held : null;
  return pane(({ rows }) => {
    const objects = inPlay ? [inPlay] : [];
    for (const object of usedObjects(state)) {
      if (objects.length > rows + Math.max(scroll, 0)) break;
      if (object.address !== inPlay?.address) objects.push(object);
    }
    const lines = objects.map((object) => objectLine(moment, object, object === inPlay));
    return {
      title: "Objects",
      subject: [span(`${counted(state.allocations.count, "allocation")} so far`, "muted")],
      ...listing(lines, rows, scroll),
    };
  });
}
