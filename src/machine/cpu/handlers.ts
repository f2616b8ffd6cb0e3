import { ARITHMETIC } from "./arithmetic.js";
import { BRANCHES } from "./branches.js";
import type { Handler, Handlers, Operand } from "./instruction.js";
import { MOVES } from "./moves.js";
import { STACK } from "./stack.js";
import { STRINGS } from "./strings.js";
import { invalidOpcode, SYSTEM } from "./system.js";

const HANDLERS: Handlers = { ...ARITHMETIC, ...BRANCHES, ...MOVES, ...STACK, ...STRINGS, ...SYSTEM };

export function handlerFor(mnemonic: string, _a: Operand, _b: Operand): Handler {
  return HANDLERS[mnemonic] ?? invalidOpcode;
}
