import { PAGE_SIZE } from "../../events/address.js";
import type { Region } from "../../events/kernel.js";
import { DEVICE_BASE, DEVICE_SIZE } from "../../events/memory-map.js";
import type { Machine } from "../machine.js";

// Who has claimed which physical addresses and I/O ports.

const MAX_REGIONS = 1024;
const SPACE_SIZES = { iomem: 2 ** 46, ioports: 0x10000 };

export function registerSystemRegions(machine: Machine): void {
  const regions: Region[] = [
    { space: "iomem", start: 0, end: PAGE_SIZE - 1, name: "Reserved", busy: true },
    {
      space: "iomem",
      start: PAGE_SIZE,
      end: machine.state.frames.total * PAGE_SIZE - 1,
      name: "System RAM",
      busy: true,
    },
    { space: "iomem", start: DEVICE_BASE, end: DEVICE_BASE + DEVICE_SIZE - 1, name: "scratch device", busy: false },
    { space: "ioports", start: 0x3f8, end: 0x3ff, name: "serial", busy: true },
  ];
  for (const region of regions) machine.emit({ type: "region.request", region });
}

/** A claim may lie inside a window. Any other overlap is a conflict. */
function conflicts(claim: Region, other: Region): boolean {
  if (other.space !== claim.space || other.end < claim.start || other.start > claim.end) return false;
  return other.busy || claim.start < other.start || claim.end > other.end;
}

export function requestRegion(
  machine: Machine,
  space: Region["space"],
  start: number,
  size: number,
  name: string,
): boolean {
  const { regions } = machine.state.kernel;
  const region = { space, start, end: start + size - 1, name, busy: true };
  if (size === 0 || region.end >= SPACE_SIZES[space] || regions.length >= MAX_REGIONS) return false;
  if (regions.some((other) => conflicts(region, other))) return false;
  machine.emit({ type: "region.request", region });
  return true;
}

export function releaseRegion(machine: Machine, space: Region["space"], start: number, size: number): boolean {
  const region = machine.state.kernel.regions.find(
    (other) => other.busy && other.space === space && other.start === start && other.end === start + size - 1,
  );
  if (region) machine.emit({ type: "region.release", region });
  return region !== undefined;
}
