import { ARITHMETIC } from "./arithmetic.js";
import { BITS } from "./bits.js";
import { BRANCHES } from "./branches.js";
import { DIVIDE } from "./divide.js";
import { EXCHANGES } from "./exchanges.js";
import type { Handler, Handlers, Operand } from "./instruction.js";
import { MOVES } from "./moves.js";
import { MULTIPLY } from "./multiply.js";
import { SHIFTS } from "./shifts.js";
import { STACK } from "./stack.js";
import { STRINGS } from "./strings.js";
import { invalidOpcode, SYSTEM } from "./system.js";

const HANDLERS: Handlers = {
  ...ARITHMETIC,
  ...BRANCHES,
  ...MOVES,
  ...STACK,
  ...STRINGS,
  ...BITS,
  ...DIVIDE,
  ...EXCHANGES,
  ...MULTIPLY,
  ...SHIFTS,
  ...SYSTEM,
};

export function handlerFor(mnemonic: string, _a: Operand, _b: Operand): Handler {
  return HANDLERS[mnemonic] ?? invalidOpcode;
}
