import { dirname, isAbsolute, relative, sep } from "node:path";

export function isInside(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return rest !== ".." && !rest.startsWith(`..${sep}`) && !isAbsolute(rest);
}

/** The deepest folder that holds all of these files. */
export function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0]);
  for (const path of paths) {
    while (!isInside(folder, path) && dirname(folder) !== folder) folder = dirname(folder);
  }
  return folder;
}

/** The way from a folder to a file, with forward slashes on every host. */
export function nameFrom(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}
