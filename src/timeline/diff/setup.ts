import { createHash } from "node:crypto";
import { counted, modeName } from "../../events/describe/notation.js";
import type { SourceFile } from "../../program/image.js";
import type { Both, Line, NamedDifference, SourceDifference } from "./difference.js";
import { lineChanges, numberedLines } from "./line-changes.js";
import { both, essence, type Subject } from "./subject.js";

function inputText(stdin: string): string {
  if (stdin === "") return "none";
  return `${counted(stdin.length, "byte")}, sha256 ${createHash("sha256").update(stdin, "latin1").digest("hex").slice(0, 12)}`;
}

function settingsOf({ timeline, start }: Subject): Record<string, string> {
  const { image, options } = timeline;
  const { config } = options;
  const { mode } = timeline.stateAt(start).kmemcheck;
  return {
    program: image.name,
    kind: image.kind,
    mode: `${mode} (${modeName(mode)})`,
    cmdline: JSON.stringify(options.cmdline),
    KMEMCHECK_PARTIAL_OK: config.partialOk ? "y" : "n",
    KMEMCHECK_BITOPS_OK: config.bitopsOk ? "y" : "n",
    KMEMCHECK_QUEUE_SIZE: String(config.queueSize),
    KMEMCHECK_SHADOW_COPY_SHIFT: String(config.shadowCopyShift),
    "default mode": modeName(config.defaultMode),
    inject: config.inject.toSorted().join(", ") || "none",
    "rmw-fault": config.rmwFault,
    "max-steps": String(options.maxSteps),
    "max-events": String(options.maxEvents),
    "leak-check": options.leakCheck ? "on" : "off",
    arguments: JSON.stringify(options.args),
    stdin: inputText(options.stdin),
  };
}

export function settingDifferences(subjects: Both<Subject>): NamedDifference[] {
  const { a, b } = both(subjects, settingsOf);
  return Object.keys(a)
    .filter((name) => a[name] !== b[name])
    .map((name) => ({ name, a: a[name], b: b[name] }));
}

/** Files of the same name go together, and the rest in order, since a fixed copy often has another name. */
function pairFiles({ a, b }: Both<readonly SourceFile[]>): Both<SourceFile | undefined>[] {
  const namesake = (file: SourceFile, others: readonly SourceFile[]): SourceFile | undefined =>
    others.find(({ name }) => name === file.name);
  const renamed = b.filter((file) => !namesake(file, a));
  const pairs = a.map((file) => ({ a: file, b: namesake(file, b) ?? renamed.shift() }));
  return [...pairs, ...renamed.map((file) => ({ a: undefined, b: file }))];
}

function codeLines(text: string): Line[] {
  const code = essence(text).split("\n");
  return numberedLines(text).filter(({ line }) => code[line - 1] !== "");
}

/** The files whose text differs. Blank lines, spacing and comments are not listed as changes. */
export function sourceDifferences(subjects: Both<Subject>): SourceDifference[] {
  return pairFiles(both(subjects, ({ timeline }) => timeline.image.sources))
    .filter(({ a, b }) => a?.text !== b?.text)
    .map((files) => {
      const code = both(files, (file) => codeLines(file?.text ?? ""));
      return { ...both(files, (file) => file?.name ?? null), ...lineChanges(code, essence) };
    });
}
