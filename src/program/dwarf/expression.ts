import type { Address } from "../../events/address.js";
import { Reader } from "./reader.js";
import type { Unit } from "./unit.js";

/** Where a variable is: in memory, or nowhere but with a known value, as when a register holds it. */
export interface Location {
  readonly kind: "memory" | "value";
  readonly value: number;
}

/** What an expression may ask of the machine. NaN stands for what is unknown, and so spreads through arithmetic. */
export interface ExpressionContext {
  /** By DWARF's numbers. */
  readonly registers: readonly number[];
  /** The stack pointer before the call that made the frame. */
  readonly callFrame: Address;
  readonly frameBase: Address;
  readonly readWord: (address: Address) => number;
}

const OP = {
  addr: 0x03,
  deref: 0x06,
  const1u: 0x08,
  const8s: 0x0f,
  constu: 0x10,
  consts: 0x11,
  plus_uconst: 0x23,
  lit0: 0x30,
  reg0: 0x50,
  breg0: 0x70,
  regx: 0x90,
  fbreg: 0x91,
  call_frame_cfa: 0x9c,
  stack_value: 0x9f,
  addrx: 0xa1,
} as const;

const ARITHMETIC: Readonly<Record<number, ((left: number, right: number) => number) | undefined>> = {
  28: (left, right) => left - right, // minus
  30: (left, right) => left * right, // mul
  34: (left, right) => left + right, // plus
  36: (left, right) => left * 2 ** right, // shl
};

/** What an operation pushes. Those that no compiler uses for a plain pointer give NaN. */
function result(op: number, reader: Reader, unit: Unit, context: ExpressionContext, pop: () => number): number {
  if (op >= OP.lit0 && op < OP.reg0) return op - OP.lit0;
  if (op >= OP.breg0 && op < OP.regx) return context.registers[op - OP.breg0] + reader.sleb();
  if (op >= OP.const1u && op <= OP.const8s) {
    const size = 1 << ((op - OP.const1u) >> 1);
    return op & 1 || size === 8 ? reader.signed(size) : reader.unsigned(size);
  }
  switch (op) {
    case OP.addr:
      return reader.signed(8);
    case OP.addrx:
      return unit.indexedAddress(reader.uleb());
    case OP.constu:
      return reader.uleb();
    case OP.consts:
      return reader.sleb();
    case OP.fbreg:
      return context.frameBase + reader.sleb();
    case OP.call_frame_cfa:
      return context.callFrame;
    case OP.deref:
      return context.readWord(pop());
    case OP.plus_uconst:
      return pop() + reader.uleb();
    default: {
      const right = pop();
      return ARITHMETIC[op]?.(pop(), right) ?? Number.NaN;
    }
  }
}

/** Evaluates a location expression. Null if it needs anything that is unknown, or describes a variable in pieces. */
export function evaluate(expression: Uint8Array, unit: Unit, context: ExpressionContext): Location | null {
  const reader = new Reader(expression);
  const stack: number[] = [];
  const pop = (): number => stack.pop() ?? Number.NaN;
  let kind: Location["kind"] = "memory";
  while (!reader.atEnd) {
    if (kind === "value") return null;
    const op = reader.u8();
    const isRegister = op >= OP.reg0 && op < OP.breg0;
    if (isRegister || op === OP.stack_value) kind = "value";
    if (op === OP.stack_value) continue;
    const value = isRegister ? context.registers[op - OP.reg0] : result(op, reader, unit, context, pop);
    if (!Number.isSafeInteger(value)) return null;
    stack.push(value);
  }
  return stack.length > 0 ? { kind, value: pop() } : null;
}
