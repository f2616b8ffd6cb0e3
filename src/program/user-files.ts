import { InputError } from "../events/input-error.js";
import type { DebugObject, SourceFile } from "./image.js";
import { readInputFile } from "./input-file.js";
import { MAX_SOURCE_BYTES } from "./limits.js";
import { decodeSource } from "./source-text.js";

/** How to find the files that an object was compiled from. */
export type ObjectOrigin =
  { readonly source: string; readonly originalOf: (path: string) => string } | { readonly objectPath: string };

export function collectSources(
  objects: readonly { label: string; origin: ObjectOrigin; sections: DebugObject["sections"] | InputError }[],
): { debug: DebugObject[]; sources: SourceFile[]; problems: string[] } {
  const debug: DebugObject[] = [];
  const sources: SourceFile[] = [];
  for (const { origin, sections } of objects) {
    if (sections instanceof InputError || !("source" in origin)) continue;
    debug.push({ sections, files: [[origin.source, origin.source]] });
    sources.push({
      name: origin.source,
      text: decodeSource(readInputFile(origin.originalOf(origin.source), MAX_SOURCE_BYTES)),
    });
  }
  return { debug, sources, problems: [] };
}
