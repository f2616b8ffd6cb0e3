import type { ConsoleEvent } from "../../events/kernel.js";
import { decodeUtf8 } from "../../events/text.js";
import type { Both, Line, LineChanges } from "./difference.js";
import { lineChanges } from "./line-changes.js";
import { both, type Subject } from "./subject.js";

/** Addresses in the direct map, the vmalloc space and the image. */
const POINTER = /ffff(?:88|c9|ffffa0)[0-9a-f]{6,10}/g;
/** The lines of an oops that hold registers. */
const REGISTERS = /^(?:RSP: 0018:|(?:R[ADB][XP]|R1[03]|CR2|FS): +)[0-9a-f]{16}.*/gm;
/** What the kernel's `%pS` adds to a function's name. */
const OFFSET = /\+0x[0-9a-f]+\/0x[0-9a-f]+(?: \[[^\]\n]*\])?/g;

/** Output without the parts that change whenever code or heap shifts. */
export function withoutAddresses(text: string): string {
  return text.replace(REGISTERS, "").replace(OFFSET, "").replace(POINTER, "<address>");
}

/** Whether the tasklet wrote this: a report, the line break before one, or the count of those that were lost. */
export function servesReport({ source, text }: ConsoleEvent): boolean {
  return source === "report" || (source === "kernel" && (text === "\n" || text.startsWith("kmemcheck: Lost ")));
}

/** The console's lines, with only the headline of each report, or with nothing that the tasklet wrote. */
function consoleLines({ timeline }: Subject, withReports: boolean): Line[] {
  const lines: Line[] = [];
  let number = 1;
  let unfinished = "";
  for (const { event } of timeline.events({ types: ["console.write"] })) {
    if (event.type !== "console.write") continue;
    const parts = event.text.split("\n");
    const rest = parts.pop();
    const kept = !withReports && servesReport(event) ? 0 : event.source === "report" ? 1 : parts.length;
    for (let i = 0; i < kept; i++) {
      lines.push({ line: number + i, text: decodeUtf8(unfinished + parts[i]) });
      unfinished = "";
    }
    number += parts.length;
    unfinished += rest;
  }
  if (unfinished !== "") lines.push({ line: number, text: decodeUtf8(unfinished) });
  return lines;
}

export function consoleDifference(subjects: Both<Subject>, withReports: boolean): LineChanges {
  return lineChanges(
    both(subjects, (subject) => consoleLines(subject, withReports)),
    withoutAddresses,
  );
}
