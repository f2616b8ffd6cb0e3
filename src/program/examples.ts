import { readdirSync, readFileSync } from "node:fs";
import { packagePath } from "./package-root.js";

export interface Example {
  readonly name: string;
  /** The first line of its header comment. */
  readonly summary: string;
  /** The options on its `Run with:` line, which show what it teaches. */
  readonly args: readonly string[];
}

export function exampleNames(): string[] {
  return readdirSync(packagePath("examples"))
    .filter((file) => file.endsWith(".c"))
    .map((file) => file.slice(0, -".c".length))
    .sort();
}

export function examplePath(name: string): string {
  return packagePath("examples", `${name}.c`);
}

function describeExample(name: string): Example {
  const comment = /\/\*(.*?)\*\//s.exec(readFileSync(examplePath(name), "utf8"))?.[1] ?? "";
  const lines = comment.split("\n").map((line) => line.replace(/^\s*\*?/, "").trim());
  const args = /^\s*\*?\s*Run with:(.*)$/m.exec(comment)?.[1].match(/\S+/g) ?? [];
  return { name, summary: lines.find(Boolean) ?? "", args };
}

/** The programs in `examples`, by name. */
export function listExamples(): Example[] {
  return exampleNames().map(describeExample);
}
