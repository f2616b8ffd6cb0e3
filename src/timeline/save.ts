import { randomUUID } from "node:crypto";
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { InputError } from "../events/input-error.js";
import { removeAtExit } from "../program/temporary.js";
import { MIB } from "./format/limits.js";
import { fileError, type Storage } from "./format/storage.js";

const COPY_BYTES = 4 * MIB;

interface Target {
  /** With links followed, so that a save replaces the file and not the link. */
  readonly path: string;
  /** The permissions of the file that is replaced. */
  readonly mode: number | null;
}

function findTarget(path: string): Target {
  if (path === "") throw new Error("the file's name is empty");
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || path.endsWith(sep)) throw new Error("it is a directory");
  if (existing && !existing.isFile()) throw new Error("it is not a regular file");
  const real = existing ? realpathSync(path) : path;
  if (existing) accessSync(real, constants.W_OK);
  if (!statSync(dirname(real)).isDirectory()) throw new Error("not a directory");
  accessSync(dirname(real), constants.W_OK | constants.X_OK);
  return { path: real, mode: existing ? existing.mode & 0o777 : null };
}

/** Throws InputError unless a snapshot can be saved at this path, so that a long run need not fail at its end. */
export function checkSavePath(path: string): void {
  try {
    findTarget(path);
  } catch (error) {
    throw fileError(`save ${path}`, error);
  }
}

async function copy(storage: Storage, path: string, mode: number | null): Promise<void> {
  const file = await open(path, "wx");
  try {
    if (mode !== null) await file.chmod(mode);
    for (let offset = 0; offset < storage.size; offset += COPY_BYTES) {
      await file.writeFile(storage.read(offset, Math.min(COPY_BYTES, storage.size - offset)));
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/** The file at `path` is either the old one or the whole new one, whenever the save fails or the process dies. */
export async function saveAtomically(storage: Storage, path: string): Promise<void> {
  try {
    const target = findTarget(path);
    const temporary = join(dirname(target.path), `.kmemcheck-${randomUUID()}.tmp`);
    const remove = removeAtExit(temporary);
    try {
      await copy(storage, temporary, target.mode);
      await rename(temporary, target.path);
    } finally {
      remove();
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError(`save ${path}`, error);
  }
}
