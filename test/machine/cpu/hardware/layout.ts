// What the simulator and driver.c agree on: where a sequence runs, and the bytes of a state.

/** Two pages. GS points at them. */
export const DATA = 0x1000_0000;
export const PAGE_EDGE = DATA + 4096;
export const CODE = DATA + 8192;
export const SEQUENCE_SIZE = 64;
/** The memory that is part of a state lies across the page edge. */
export const WINDOW_SIZE = 192;
export const WINDOW = PAGE_EDGE - WINDOW_SIZE / 2;

/** Offsets in a state, which starts with what `fxsave` writes. */
export const AT = {
  x87Control: 0,
  x87Status: 2,
  x87InUse: 4,
  mxcsr: 24,
  st: 32,
  xmm: 160,
  registers: 512,
  flags: 640,
  fault: 648,
  window: 656,
};
export const STATE_SIZE = AT.window + WINDOW_SIZE;
export const NO_FAULT = 255;

export interface Sequence {
  readonly assembly: string;
  readonly code: Buffer;
}

export function addressOfSequence(index: number) {
  return CODE + index * SEQUENCE_SIZE;
}

/** The sequences side by side, each followed by `jmp *DATA`. */
export function textOf(sequences: readonly Sequence[]) {
  const exit = Buffer.from([0xff, 0x24, 0x25, 0, 0, 0, 0]);
  exit.writeUInt32LE(DATA, 3);
  const text = Buffer.alloc(sequences.length * SEQUENCE_SIZE);
  for (const [index, { assembly, code }] of sequences.entries()) {
    if (code.length + exit.length > SEQUENCE_SIZE) throw new Error(`too long: ${assembly}`);
    Buffer.concat([code, exit]).copy(text, index * SEQUENCE_SIZE);
  }
  return text;
}
