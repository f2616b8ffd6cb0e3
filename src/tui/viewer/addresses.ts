import { type Address, addressOf, hexAddress, parseAddress } from "../../events/address.js";
import { InputError } from "../../events/input-error.js";
import { generalRegisters } from "../../inspect/registers.js";
import type { Moment } from "../moment/moment.js";
import { ask } from "./prompt.js";
import type { Viewer } from "./viewer.js";

const EXPRESSION = /^(?<base>[^\s+-]+)\s*(?:(?<sign>[+-])\s*(?<offset>0x[0-9a-f]{1,12}|\d{1,14}))?$/i;

function baseAddress(word: string, { state, run }: Moment): Address | null {
  const name = word.replace(/^[$%&]/, "");
  const register = generalRegisters(state.cpu).find((candidate) => candidate.name === name.toLowerCase());
  if (register) return parseAddress(register.value);
  return run.program.symbols.named(name)?.address ?? parseAddress(word);
}

/** Reads hex digits, a register or a symbol, with an optional offset such as `rax+8`. */
export function readAddress(text: string, moment: Moment): Address {
  const { base, sign = "+", offset = "0" } = EXPRESSION.exec(text)?.groups ?? {};
  const start = base === undefined ? null : baseAddress(base, moment);
  const address = start === null ? null : addressOf(BigInt(start) + (sign === "-" ? -1n : 1n) * BigInt(offset));
  if (address === null) throw new InputError(`"${text}" is not an address: use hex, a register or a symbol, and +N`);
  return address;
}

export function askPin(viewer: Viewer): void {
  const { moment, scene } = viewer;
  ask(viewer, {
    label: "Pin memory at",
    example: scene.pin === null ? `${hexAddress(moment.focus.address)}, or rax+8, or a symbol` : "Enter alone unpins",
    submit: (text) => {
      const unsaid = scene.pin === null ? moment.focus.address : null;
      viewer.update({ pin: text === "" ? unsaid : readAddress(text, moment), scroll: 0 });
    },
  });
}

export function toggleFollowing(viewer: Viewer): void {
  const everyAccess = !viewer.scene.everyAccess;
  viewer.update({ everyAccess, pin: null });
  viewer.say(`Memory follows ${everyAccess ? "every access, the stack's too" : "the heap and the program's data"}.`);
}
