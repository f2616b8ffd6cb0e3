import { createHash } from "node:crypto";
import { DF, FIXED_FLAG, IF, RBP, RDI, RSI, RSP, STATUS_FLAGS } from "../../../../src/events/registers.js";
import { AT, PAGE_EDGE, STATE_SIZE, WINDOW, WINDOW_SIZE } from "./layout.js";

// Seeded states full of edge cases. RSI, RDI, RSP and RBP point near the page edge, R14 at sixteen aligned bytes, and
// R13 is a small index. All else, and what RSI and R14 point at, is an operand.

export type OperandKind = "integer" | "single" | "double" | "extended";

const MAX_ROLLS = 2048;

/** Random choices that depend on nothing but the seed, so that a recording stays valid. */
class Dice {
  private readonly bytes: Buffer;
  private rolls = 0;

  constructor(seed: string) {
    this.bytes = createHash("shake256", { outputLength: 8 * MAX_ROLLS })
      .update(seed)
      .digest();
  }

  bits(count: number) {
    return BigInt.asUintN(count, this.bytes.readBigUInt64LE(8 * this.rolls++));
  }

  below(limit: number) {
    return this.bytes.readUInt32LE(8 * this.rolls++) % limit;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }
}

function littleEndian(value: bigint, size: number) {
  return Buffer.from(Array.from({ length: size }, (_, i) => Number((value >> BigInt(8 * i)) & 0xffn)));
}

function edgeInteger(dice: Dice, size: number) {
  const power = 1n << BigInt(dice.pick([0, 4, 5, 6, 7, 8, 15, 16, 31, 32, 53, 63]));
  const near = power + BigInt(dice.below(3) - 1);
  const short = dice.bits(1 + dice.below(8 * size));
  const small = BigInt(dice.below(66));
  return littleEndian(dice.pick([0n, -1n, near, near, -near, short, -short, small, dice.bits(64)]), size);
}

const FORMATS = { single: [8, 23], double: [11, 52], extended: [15, 63] };

/** Exponents at which a conversion starts to round, overflow or underflow. */
const EDGE_EXPONENTS = [
  14, 15, 23, 24, 30, 31, 32, 52, 53, 62, 63, 64, 127, -126, -127, -149, -150, 1023, -1023, -1074,
];

function edgeFloat(dice: Dice, kind: keyof typeof FORMATS) {
  const [exponentBits, fractionBits] = FORMATS[kind];
  const top = 2 ** exponentBits - 1;
  const nearOne = (top >> 1) + dice.below(6) - 2;
  const edge = ((top >> 1) + dice.pick(EDGE_EXPONENTS)) & top;
  const exponent = dice.pick([0, 1, top, top - 1, nearOne, nearOne, nearOne, edge, edge, dice.below(top)]);
  const cut = BigInt(dice.below(fractionBits));
  const random = dice.bits(fractionBits);
  const fractions = [
    0n,
    0n,
    1n,
    -1n,
    1n << cut,
    dice.bits(2) << BigInt(fractionBits - 2),
    (random >> cut) << cut,
    random,
  ];
  let significand = BigInt.asUintN(fractionBits, dice.pick(fractions));
  // Now and then the leading bit of an extended value is the wrong one.
  if (kind === "extended" && (exponent !== 0) !== (dice.below(24) === 0)) significand |= 1n << 63n;
  const stored = kind === "extended" ? 64 : fractionBits;
  const signAndExponent = (dice.bits(1) << BigInt(exponentBits)) | BigInt(exponent);
  return littleEndian((signAndExponent << BigInt(stored)) | significand, (1 + exponentBits + stored) / 8);
}

/** A source of values that often repeats one, since equal operands are an edge case too. */
function withRepeats(dice: Dice, make: () => Buffer) {
  const favourite = make();
  return () => (dice.below(4) === 0 ? favourite : make());
}

function makeState(kind: OperandKind, seed: string) {
  const dice = new Dice(seed);
  const state = Buffer.alloc(STATE_SIZE);
  const integer = withRepeats(dice, () => edgeInteger(dice, 8));
  const extended = withRepeats(dice, () => edgeFloat(dice, "extended"));
  const laneSize = dice.pick([1, 2, 4, 8, 8]);
  const narrowInteger = laneSize === 8 ? integer : withRepeats(dice, () => edgeInteger(dice, laneSize));
  const lane = kind === "integer" ? narrowInteger : withRepeats(dice, () => edgeFloat(dice, kind));
  const fill = (offset: number, size: number, value: () => Buffer) => {
    for (let done = 0; done < size; ) done += value().copy(state, offset + done, 0, size - done);
  };
  const setRegister = (register: number, value: number) =>
    state.writeBigInt64LE(BigInt(value), AT.registers + 8 * register);

  fill(AT.registers, 128, integer);
  for (const register of [0, 1, 2, 9]) fill(AT.xmm + 16 * register, 16, lane);
  const byte = Buffer.from([dice.below(256)]);
  fill(AT.window, WINDOW_SIZE, dice.pick([integer, () => byte]));
  const nearEdge = () => PAGE_EDGE - 16 + dice.below(24);
  for (const register of [RDI, RSP, RBP]) setRegister(register, nearEdge());
  for (const [register, address] of [
    [RSI, nearEdge()],
    [14, PAGE_EDGE + 48],
  ]) {
    setRegister(register, address);
    fill(AT.window + address - WINDOW, 16, lane);
  }
  setRegister(13, dice.below(5) - 2);
  state.writeUInt32LE((dice.below(4096) & (STATUS_FLAGS | DF)) | IF | FIXED_FLAG, AT.flags);

  const rounding = dice.pick([0, 0, 0, 1, 2, 3]);
  state.writeUInt32LE(0x1f80 | (rounding << 13), AT.mxcsr);
  state.writeUInt16LE(0x7f | (dice.pick([0, 2, 3, 3, 3, 3]) << 8) | (rounding << 10), AT.x87Control);
  const top = dice.below(8);
  state.writeUInt16LE(top << 11, AT.x87Status);
  const depth = dice.below(10) === 0 ? dice.pick([0, 1, 8]) : 3;
  for (let position = 0; position < depth; position++) {
    extended().copy(state, AT.st + 16 * position);
    state[AT.x87InUse] |= 1 << ((top + position) & 7);
  }
  return state;
}

export function makeStates(kind: OperandKind, seed: string, count: number) {
  return Array.from({ length: count }, (_, index) => makeState(kind, `${seed} ${kind} ${index}`));
}
