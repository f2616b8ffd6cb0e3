import { decodeUtf8 } from "../../events/text.js";
import { type Line, type LineChanges, lineChanges, numberedLines } from "./line-changes.js";
import { type Both, both, type Subject } from "./subject.js";

/** Addresses in the direct map, the vmalloc space and the image. */
const POINTER = /ffff(?:88|c9|ffffa0)[0-9a-f]{6,10}/g;
/** What an oops says of the registers, and of offsets into a function and its module. */
const DUMP = /^(?:R[A-Z0-9]{2}|CR2|[FC]S): +(?!0010:)[0-9a-f]{4}.*|\+0x[0-9a-f]+\/0x[0-9a-f]+(?: \[.*\])?/gm;

/** Output without the parts that change whenever code or heap shifts. */
export function withoutAddresses(text: string): string {
  return text.replace(DUMP, "").replace(POINTER, "<address>");
}

/** The console's lines, with only the headline of each report, or with none of it. */
function consoleLines({ timeline }: Subject, withReports: boolean): Line[] {
  const lines: Line[] = [];
  let number = 1;
  let pending = "";
  const flush = (): void => {
    const own = numberedLines(decodeUtf8(pending));
    for (const { line, text } of own) lines.push({ line: number + line - 1, text });
    number += own.length;
    pending = "";
  };
  for (const { event } of timeline.events({ types: ["console.write"] })) {
    if (event.type !== "console.write") continue;
    if (event.source !== "report") {
      pending += event.text;
      continue;
    }
    flush();
    const report = numberedLines(decodeUtf8(event.text).replace(/^\n/, ""));
    if (withReports && report.length > 0) lines.push({ line: number, text: report[0].text });
    number += report.length;
  }
  flush();
  return lines;
}

export function consoleDifference(subjects: Both<Subject>, withReports: boolean): LineChanges {
  return lineChanges(
    both(subjects, (subject) => consoleLines(subject, withReports)),
    withoutAddresses,
  );
}
