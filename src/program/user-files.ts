import { dirname, posix, resolve } from "node:path";
import { InputError } from "../events/input-error.js";
import { AT } from "./dwarf/constants.js";
import { joinPath, LineTable } from "./dwarf/line-table.js";
import { Budget, DwarfError } from "./dwarf/reader.js";
import { Dwarf } from "./dwarf/unit.js";
import type { DebugObject, SourceFile } from "./image.js";
import { readInputFile } from "./input-file.js";
import { MAX_SOURCE_BYTES, MAX_SOURCE_FILES, MAX_TOTAL_SOURCE_BYTES } from "./limits.js";
import { commonFolder, nameFrom } from "./source-paths.js";
import { decodeSource } from "./source-text.js";

/** Where an object came from: from our own run of the compiler, or from a file that the user built. */
export type ObjectOrigin = { readonly originalOf: (path: string) => string } | { readonly objectPath: string };

export interface LinkedObject {
  /** What messages call it. */
  readonly label: string;
  readonly origin: ObjectOrigin;
  readonly sections: DebugObject["sections"] | InputError;
}

/** Headers of the system, a compiler, a kernel or our runtime. They never count as the user's own files. */
const FOREIGN_HEADERS = [
  /^\/usr\/(local\/)?(include|lib\w*)\//,
  /\/lib\/(gcc|gcc-cross|clang|modules)\//,
  /(^|\/)linux-(headers|kbuild)-[^/]+\//,
  /(^|\/)include\/(linux|asm|asm-generic|uapi|vdso)\//,
  /(^|\/)guest\/(libc|kernel|common)\/include\//,
  /^\/<compiler>\//,
];
/** Such as `<built-in>`, and the file that kbuild generates for each module. */
const NOT_WRITTEN_BY_USER = /^$|<[^/]*>$|\.mod\.c$/;
/** An object can name any path, and what is read goes into snapshots that people pass on. So only these are read. */
const SOURCE_ENDING = /\.(c|h|i|inc|inl|def|tbl|x|s|y|l|re|rl)$/i;

/** The paths in an object's DWARF: each unit's main file, and every other file that is the user's. */
function ownPaths(dwarf: Dwarf, origin: ObjectOrigin): { main: string[]; all: string[] } {
  const main = dwarf.units
    .map(({ root }) => joinPath(root.string(AT.comp_dir) ?? ".", root.string(AT.name) ?? "<unnamed>"))
    .filter((path) => !NOT_WRITTEN_BY_USER.test(path));
  const listed = dwarf.units.flatMap((unit) => LineTable.of(unit)?.paths ?? []);
  const kernel = listed.find((path) => path.includes("include/linux/"))?.split("include/linux/", 1)[0];
  const isForeign = (path: string): boolean => {
    // Our compiler runs name all of the user's files by relative paths.
    if ("originalOf" in origin && !posix.isAbsolute(path)) return false;
    if (kernel !== undefined && [`${kernel}include/`, `${kernel}arch/`].some((top) => path.startsWith(top)))
      return true;
    return FOREIGN_HEADERS.some((pattern) => pattern.test(path));
  };
  const others = listed.filter((path) => !NOT_WRITTEN_BY_USER.test(path) && !isForeign(path));
  return { main, all: [...new Set([...main, ...others])].slice(0, MAX_SOURCE_FILES) };
}

/** Reads the user's files, and gives each a name that no other has. */
class SourceCollection {
  readonly sources: SourceFile[] = [];
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();
  private room = MAX_TOTAL_SOURCE_BYTES;

  /** The first of `locations` identifies the file, and the first that can be read gives its text. */
  add(wanted: string, locations: readonly string[]): string {
    const known = this.names.get(locations[0]);
    if (known !== undefined) return known;
    const name = this.taken.has(wanted) ? `${wanted}~${this.taken.size}` : wanted;
    this.names.set(locations[0], name);
    this.taken.add(name);
    const bytes = this.sources.length < MAX_SOURCE_FILES ? this.readFirst(locations) : null;
    if (bytes) {
      this.room -= bytes.length;
      this.sources.push({ name, text: decodeSource(bytes) });
    }
    return name;
  }

  private readFirst(locations: readonly string[]): Buffer | null {
    for (const location of locations.filter((path) => SOURCE_ENDING.test(path))) {
      try {
        return readInputFile(location, Math.min(MAX_SOURCE_BYTES, this.room));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return null;
  }
}

function nameFiles(origin: ObjectOrigin, main: string[], all: string[], into: SourceCollection): DebugObject["files"] {
  if ("originalOf" in origin) return all.map((path) => [path, into.add(path, [origin.originalOf(path)])]);
  const beside = dirname(resolve(origin.objectPath));
  const root = commonFolder((main.length > 0 ? main : ["_"]).map((path) => resolve(beside, path)));
  return all.map((path) => {
    const built = resolve(beside, path);
    const name = nameFrom(root, built);
    // The sources may have been moved along with the object.
    return [path, into.add(name, [built, resolve(beside, name)])];
  });
}

export interface UserFiles {
  readonly debug: DebugObject[];
  readonly sources: SourceFile[];
  /** A warning for each object whose DWARF cannot be used. */
  readonly problems: string[];
}

/** Finds the user's own files through each object's DWARF. */
export function collectSources(objects: readonly LinkedObject[]): UserFiles {
  const collection = new SourceCollection();
  const budget = new Budget();
  const debug: DebugObject[] = [];
  const problems: string[] = [];
  for (const { label, origin, sections } of objects) {
    try {
      if (sections instanceof InputError) throw new DwarfError(sections.message);
      if (!sections[".debug_info"]) continue;
      const { main, all } = ownPaths(new Dwarf(sections, budget), origin);
      debug.push({ sections, files: nameFiles(origin, main, all, collection) });
    } catch (error) {
      if (!(error instanceof DwarfError)) throw error;
      problems.push(`${label}: warning: its DWARF cannot be read, so it has no source lines (${error.message})`);
    }
  }
  return { debug, sources: collection.sources, problems };
}
