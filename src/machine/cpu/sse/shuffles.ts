import type { Handler, Handlers } from "../instruction.js";
import { eachLane, first, type Lanes, readVector, second } from "./vector.js";

const LOW = 0;
const HIGH = 1;

/** Alternates the lanes of one half of each operand. */
function interleave(lanes: Lanes, half: number): Handler {
  const operands = [first[lanes], second[lanes]];
  const start = (half * operands[0].length) / 2;
  return eachLane(lanes, (lane) => operands[lane & 1][start + (lane >> 1)]);
}

function interleaveQuadwords(half: number): Handler {
  return eachLane("i32", (lane) => (lane < 2 ? first : second).i32[2 * half + (lane & 1)]);
}

/** The two bits of an immediate that pick the source of one of four lanes. */
function selector(immediate: number, lane: number): number {
  return (immediate >> (2 * (lane & 3))) & 3;
}

function shuffleWords(half: number): Handler {
  return eachLane(
    "u16",
    (lane, immediate) => second.u16[lane >> 2 === half ? 4 * half + selector(immediate, lane) : lane],
  );
}

export const SSE_SHUFFLES: Handlers = {
  Punpcklbw: interleave("u8", LOW),
  Punpckhbw: interleave("u8", HIGH),
  Punpcklwd: interleave("u16", LOW),
  Punpckhwd: interleave("u16", HIGH),
  Punpckldq: interleave("i32", LOW),
  Punpckhdq: interleave("i32", HIGH),
  Unpcklps: interleave("i32", LOW),
  Unpckhps: interleave("i32", HIGH),
  Punpcklqdq: interleaveQuadwords(LOW),
  Punpckhqdq: interleaveQuadwords(HIGH),
  Unpcklpd: interleaveQuadwords(LOW),
  Unpckhpd: interleaveQuadwords(HIGH),
  Pshuflw: shuffleWords(LOW),
  Pshufhw: shuffleWords(HIGH),
  Pshufd: eachLane("i32", (lane, immediate) => second.i32[selector(immediate, lane)]),
  Shufps: eachLane("i32", (lane, immediate) => (lane < 2 ? first : second).i32[selector(immediate, lane)]),
  Shufpd: eachLane("i32", (lane, immediate) => {
    const half = (immediate >> (lane >> 1)) & 1;
    return (lane < 2 ? first : second).i32[2 * half + (lane & 1)];
  }),
  Pslldq: eachLane("u8", (lane) => (lane >= second.u8[0] ? first.u8[lane - second.u8[0]] : 0)),
  Psrldq: eachLane("u8", (lane) => (lane + second.u8[0] < 16 ? first.u8[lane + second.u8[0]] : 0)),
  Pinsrw: eachLane("u16", (lane, immediate) => (lane === (immediate & 7) ? second.u16[0] : first.u16[lane])),
  Pextrw(cpu, { a, b, c }): void {
    readVector(cpu, b, second);
    cpu.write(a, second.u16[c.low & 7], 0);
  },
};
