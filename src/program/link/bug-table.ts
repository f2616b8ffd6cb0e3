import type { Address } from "../../events/address.js";
import type { BugEntry, Segment } from "../image.js";
import { MAX_NAME_BYTES } from "../limits.js";
import type { Layout } from "./layout.js";

/** Two self-relative pointers, to the `ud2` and to the file's name, then a 16-bit line and 16 bits of flags. */
const ENTRY_BYTES = 12;
const FLAG_WARNING = 1;
const FLAG_ONCE = 2;

function stringAt(segments: readonly Segment[], address: Address): string {
  const segment = segments.find((each) => address >= each.address && address < each.address + each.bytes.length);
  if (!segment) return "";
  const start = address - segment.address;
  const bytes = Buffer.from(segment.bytes.subarray(start, start + MAX_NAME_BYTES));
  return bytes.toString("utf8").split("\0", 1)[0];
}

/** Reads the relocated `__bug_table`. */
export function readBugTable(layout: Layout): BugEntry[] {
  const bugs: BugEntry[] = [];
  for (const piece of layout.table("__bug_table")) {
    const bytes = Buffer.from(layout.bytesOf(piece));
    for (let at = 0; at + ENTRY_BYTES <= bytes.length; at += ENTRY_BYTES) {
      const flags = bytes.readUInt16LE(at + 10);
      bugs.push({
        address: (piece.address + at + bytes.readInt32LE(at)) | 0,
        file: stringAt(layout.segments, piece.address + at + 4 + bytes.readInt32LE(at + 4)),
        line: bytes.readUInt16LE(at + 8),
        warning: (flags & FLAG_WARNING) !== 0,
        once: (flags & FLAG_ONCE) !== 0,
      });
    }
  }
  return bugs;
}
