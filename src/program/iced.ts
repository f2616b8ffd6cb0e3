import { createRequire } from "node:module";
import type * as Iced from "iced-x86";

let iced: typeof Iced | undefined;

/** iced-x86 is slow to load, so it is loaded at its first use. Its objects live in WASM memory: `free` them. */
export function loadIced(): typeof Iced {
  iced ??= createRequire(import.meta.url)("iced-x86") as typeof Iced;
  return iced;
}
