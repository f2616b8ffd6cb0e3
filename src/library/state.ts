import { freeze } from "immer";
import { type Address, addressOf, parseAddress } from "../events/address.js";
import { InputError } from "../events/input-error.js";
import { shadowName } from "../events/kmemcheck.js";
import { decodeUtf8 } from "../events/text.js";
import type { ProgramView } from "../inspect/program-view.js";
import { registerRecord } from "../inspect/registers.js";
import { pageStatus } from "../inspect/translation.js";
import { peekShadow } from "../reducers/frames.js";
import { consoleText } from "../reducers/kernel.js";
import { peekByte } from "../reducers/page-tables.js";
import type { MachineState } from "../reducers/state.js";
import type { AddressLike, Memory, State } from "./types.js";

const MAX_MEMORY_BYTES = 1 << 20;

function toAddress(given: AddressLike): Address {
  const whole = typeof given === "bigint" || Number.isInteger(given);
  const address = whole ? addressOf(BigInt(given)) : parseAddress(String(given));
  if (address === null) throw new InputError(`${given} is not a canonical address`);
  return address;
}

function memoryAt(state: MachineState, address: Address, size: number): Memory {
  if (!Number.isInteger(size) || size < 0 || size > MAX_MEMORY_BYTES) {
    throw new InputError(`the size must be a whole number from 0 to ${MAX_MEMORY_BYTES}, not ${size}`);
  }
  const addresses = Array.from({ length: size }, (_, i) => address + i);
  return {
    bytes: addresses.map((at) => peekByte(state, at)),
    shadow: addresses.map((at) => peekShadow(state, at)).map((shadow) => (shadow === null ? null : shadowName(shadow))),
  };
}

/** The public view of a state. Everything is copied out, since the pages inside a frozen state can still be written. */
export function stateView(state: MachineState, program: ProgramView): State {
  const { mode, phase, balance } = state.kmemcheck;
  const view: State = {
    index: state.position,
    instructions: state.cpu.instructions,
    registers: registerRecord(state.cpu),
    place: { ...program.placeOf(state) },
    mode,
    phase,
    balance,
    console: () => decodeUtf8(consoleText(state.console)),
    page: (address) => pageStatus(state, toAddress(address)),
    memory: (address, size) => freeze(memoryAt(state, toAddress(address), size), true),
  };
  return freeze(view, true);
}
