import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(): string {
  // The depth of this file differs between the source tree and the bundles.
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

const ROOT = findRoot();

/** The path of a file that ships with the package, such as one under `guest` or `examples`. */
export function packagePath(...parts: readonly string[]): string {
  return join(ROOT, ...parts);
}
