import { type Address, parseAddress } from "../events/address.js";
import { InputError } from "../events/input-error.js";
import { printableLine } from "../events/text.js";
import type { SymbolTable } from "../program/symbols.js";

/** Reads an address as a user writes it: in hex, or as a symbol with an optional offset. Throws InputError. */
export function parseAddressArgument(text: string, symbols: SymbolTable): Address {
  const [, name, offset = "0"] = /^([A-Za-z_][\w.$]*)(?:\+(0x[0-9a-f]{1,8}|\d{1,9}))?$/i.exec(text) ?? [];
  const symbol = name === undefined ? null : symbols.named(name);
  const address = symbol ? symbol.address + Number(offset) : parseAddress(text);
  if (address !== null) return address;
  const reason = /^(0x)?[0-9a-f]{1,16}$/i.test(text)
    ? "is not a canonical address"
    : "is not an address: use up to 16 hex digits, or a symbol of the program";
  throw new InputError(`'${printableLine(text)}' ${reason}`);
}
