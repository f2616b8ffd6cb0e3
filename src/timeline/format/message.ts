// This entry of msgpackr is plain JavaScript. The main one looks for a native add-on.
import { Packr } from "msgpackr/pack";
import { Damage } from "./damage.js";
import { MAX_NESTING, MAX_VALUES } from "./limits.js";

/** The part of MessagePack that the format uses. It has one encoding for each value, and no extensions. */
export type Stored = null | boolean | number | Uint8Array | readonly Stored[];

const packr = new Packr({ useRecords: false });

/** The bytes that follow the first, for nil, false, true, float 64, and the integers of up to 32 bits. */
const SCALAR_BYTES: Readonly<Record<number, number>> = {
  192: 0,
  194: 0,
  195: 0,
  203: 8,
  204: 1,
  205: 2,
  206: 4,
  208: 1,
  209: 2,
  210: 4,
};
const FIX_ARRAY = 0x90;
const ARRAY_16 = 0xdc;
const ARRAY_32 = 0xdd;
const BIN_8 = 0xc4;
const BIN_32 = 0xc6;
/** An array or a byte string becomes an object, which takes the memory of several numbers. */
const OBJECT_VALUES = 3;

/** Walks a message without building it. msgpackr trusts the lengths that it reads, and recurses as deep as it is told. */
function checkShape(bytes: Buffer): void {
  let offset = 0;
  let values = 0;

  function readLength(width: number): number {
    offset += width;
    if (offset > bytes.length) throw new Damage("a message ends too soon");
    return bytes.readUIntBE(offset - width, width);
  }

  function skip(count: number, depth: number): void {
    values += count;
    if (values > MAX_VALUES || depth > MAX_NESTING) throw new Damage("a message claims an absurd size");
    for (let i = 0; i < count; i++) {
      if (offset >= bytes.length) throw new Damage("a message ends too soon");
      const tag = bytes[offset++];
      if (tag < 0x80 || tag >= 0xe0) continue;
      if (tag in SCALAR_BYTES) offset += SCALAR_BYTES[tag];
      else skipObject(tag, depth);
    }
  }

  function skipObject(tag: number, depth: number): void {
    values += OBJECT_VALUES;
    if ((tag & 0xf0) === FIX_ARRAY) skip(tag & 0x0f, depth + 1);
    else if (tag === ARRAY_16 || tag === ARRAY_32) skip(readLength(tag === ARRAY_16 ? 2 : 4), depth + 1);
    else if (tag >= BIN_8 && tag <= BIN_32) offset = readLength(1 << (tag - BIN_8)) + offset;
    else throw new Damage("a message holds a kind of value that the format does not use");
  }

  skip(1, 0);
  if (values > MAX_VALUES) throw new Damage("a message claims an absurd size");
  if (offset !== bytes.length) throw new Damage("a message does not fill its block");
}

export function packMessage(value: Stored): Buffer {
  const bytes = packr.pack(value);
  checkShape(bytes);
  return bytes;
}

/** Byte strings in the result are views of `bytes`. */
export function unpackMessage(bytes: Buffer): Stored {
  checkShape(bytes);
  return packr.unpack(bytes);
}
