import type { Address } from "../events/address.js";
import { lastStartingBy } from "./address-search.js";
import type { ProgramImage, ProgramSymbol } from "./image.js";

/** Looks up an image's symbols by address and by name. */
export class SymbolTable {
  constructor(private readonly image: ProgramImage) {}

  /** The symbol whose bytes hold this address. */
  at(address: Address): ProgramSymbol | null {
    const { symbols } = this.image;
    const symbol = symbols[lastStartingBy(symbols, address, (each) => each.address)];
    return symbol && address < symbol.address + Math.max(symbol.size, 1) ? symbol : null;
  }

  /** Prefers the user's symbol to the runtime's. */
  named(name: string): ProgramSymbol | null {
    const matches = this.image.symbols.filter((symbol) => symbol.name === name);
    return matches.find((symbol) => symbol.user) ?? matches[0] ?? null;
  }

  /** Whether the address lies in the user's objects and not in our runtime. */
  isUser(address: Address): boolean {
    for (const segment of this.image.segments) {
      if (address >= segment.address && address < segment.address + segment.size) return segment.user;
    }
    return false;
  }

  /**
   * The kernel's `%pS`, such as `scenario+0x27/0x60 [uninit_read]`, or null outside every symbol.
   * A return address belongs to the function that called, even when the call was its last instruction.
   */
  describe(address: Address, isReturnAddress = false): string | null {
    const symbol = this.at(isReturnAddress ? address - 1 : address);
    if (!symbol) return null;
    const owner = symbol.user ? ` [${this.image.name}]` : "";
    return `${symbol.name}+0x${(address - symbol.address).toString(16)}/0x${symbol.size.toString(16)}${owner}`;
  }
}
