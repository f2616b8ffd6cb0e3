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

/** Headers of the system, a compiler, a kernel or our runtime. They never count as the user's own files. */
const FOREIGN_HEADERS = [
  /^\/usr\/(local\/)?(include|lib\w*)\//,
  /\/lib\/(gcc|gcc-cross|clang|modules)\//,
  /(^|\/)linux-(headers|kbuild)-[^/]+\//,
  /(^|\/)include\/(linux|asm|asm-generic|uapi|generated|vdso)\//,
  /(^|\/)guest\/(libc|kernel|common)\/include\//,
  /^\/<compiler>\//,
  /(^|\/)<[^/]*>$/,
];

export function isForeignHeader(path: string): boolean {
  return FOREIGN_HEADERS.some((pattern) => pattern.test(path));
}
