import { hexAddress } from "../../events/address.js";
import type { Region } from "../../events/kernel.js";
import { memoryMap, procFile } from "../../inspect/memory-map.js";
import { type Block, listing, pane } from "../draw/layout.js";
import { type Line, span } from "../draw/line.js";
import type { Moment } from "../moment/moment.js";
import type { Sight } from "./sight.js";

function procLines({ state, event }: Moment, space: Region["space"]): Line[] {
  const regions = state.kernel.regions.filter((region) => region.space === space);
  const requested = event?.type === "region.request" ? event.region : null;
  const isNew = ({ start, name }: Region): boolean =>
    requested?.space === space && requested.start === start && requested.name === name;
  return [
    [span(`/proc/${space}`, "strong")],
    ...procFile(state, space).map((text, row) => [span(`  ${text}`, isNew(regions[row]) && "changed")]),
  ];
}

function addressSpaceLines({ state, event }: Moment): Line[] {
  const mapped = event?.type === "area.map" ? event.area.address : null;
  return [
    [span("Address space", "strong")],
    ...memoryMap(state).map(({ kind, address, size, access }) => [
      span(`  ${hexAddress(address)}-${hexAddress(address + size - 1)} `, address === mapped && "changed"),
      span(`${kind.padEnd(10)} ${access}`, "muted"),
    ]),
  ];
}

export function mapsPane({ moment }: Sight, scroll = 0): Block {
  const lines = [...procLines(moment, "iomem"), ...procLines(moment, "ioports"), ...addressSpaceLines(moment)];
  return pane(({ rows }) => ({ title: "Maps", ...listing(lines, rows, scroll) }));
}
