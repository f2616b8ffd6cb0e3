import { createRequire } from "node:module";
import type * as Iced from "iced-x86";
import type { Address } from "../events/address.js";

export const MAX_INSTRUCTION_LENGTH = 15;

let iced: typeof Iced | undefined;

/** iced-x86 is slow to load, so it is loaded at its first use. Its objects live in WASM memory: `free` them. */
export function loadIced(): typeof Iced {
  iced ??= createRequire(import.meta.url)("iced-x86") as typeof Iced;
  return iced;
}

/** Lends out the instruction at the start of `bytes`, and frees it afterwards. */
export function withDecoded<Result>(
  bytes: Uint8Array,
  address: Address,
  use: (source: Iced.Instruction) => Result,
): Result {
  const { Decoder, DecoderOptions } = loadIced();
  const decoder = new Decoder(64, bytes, DecoderOptions.None);
  decoder.ip = BigInt.asUintN(64, BigInt(address));
  const source = decoder.decode();
  try {
    return use(source);
  } finally {
    source.free();
    decoder.free();
  }
}
