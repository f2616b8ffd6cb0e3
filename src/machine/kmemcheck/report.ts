import { hexAddress } from "../../events/address.js";
import { type BadRead, type Report, SHADOW_LETTERS, shadowName } from "../../events/kmemcheck.js";
import { registerLines, traceLines } from "../kernel/register-dump.js";
import type { Machine } from "../machine.js";

function readLines({ address, size, state, memory, shadow }: BadRead): string[] {
  return [
    `WARNING: kmemcheck: Caught ${8 * size}-bit read from ${shadowName(state)} memory (${hexAddress(address)})`,
    Buffer.from(memory, "latin1").toString("hex"),
    Array.from(shadow, (byte) => ` ${SHADOW_LETTERS[byte.charCodeAt(0)]}`).join(""),
    "^".padStart(2 * (address & (shadow.length - 1)) + 2),
  ];
}

/** `kmemcheck_error_recall`: a report in the kernel's words. */
export function reportLines(machine: Machine, { read, dump }: Report): string[] {
  const heading = read === null ? ["ERROR: kmemcheck: Fatal error"] : readLines(read);
  return [...heading, ...registerLines(machine, dump), ...traceLines(machine, dump)];
}
