import { basename, dirname } from "node:path";
import { Compiler } from "../../src/program/compile/compiler.js";
import { hasTool } from "../support/host.js";

/** Values for `--cc`: the default compiler, and clang where there is one. */
export const COMPILERS = [
  { name: "the default compiler", cc: undefined },
  ...(hasTool("clang") ? [{ name: "clang", cc: "clang" }] : []),
];

/** Compiles a source as a user would by hand, and returns the object's path. */
export async function compileObject(source: string, flags: readonly string[], cc?: string) {
  const object = source.replace(/\.c$/, ".o");
  const { ok, messages } = await new Compiler(cc).run(
    [...flags, "-c", basename(source), "-o", object],
    dirname(source),
  );
  if (!ok) throw new Error(messages);
  return object;
}
