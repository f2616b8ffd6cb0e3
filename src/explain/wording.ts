import type { Place } from "../program/debug-info.js";
import type { Failure, Finding, Leak, ObjectHistory } from "./finding.js";

// Findings in plain words, one sentence a line, without indentation. Callers escape them with `printable`.

export function placeText({ function: name, file, line }: Place): string {
  if (file === null) return name ?? "an unknown place";
  return `${file}:${line}${name === null ? "" : ` in ${name}`}`;
}

function historyLines({ allocated, freed }: ObjectHistory): string[] {
  return [
    ...(allocated ? [`Allocated at ${placeText(allocated)}.`] : []),
    ...(freed ? [`Freed at ${placeText(freed)}.`] : []),
  ];
}

export function findingLines(finding: Finding): string[] {
  return [`Read at ${placeText({ ...finding, function: finding.userFunction })}.`, ...historyLines(finding)];
}

export function failureLines(failure: Failure): string[] {
  return [`Stopped at ${placeText(failure)}.`, ...historyLines(failure)];
}

export function leakLines(leaks: readonly Leak[]): string[] {
  return leaks.map((leak) => `${leak.bytes} bytes in ${leak.objects} objects, allocated at ${placeText(leak)}`);
}
