import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  addressOf,
  hexAddress,
  highHalf,
  joinHalves,
  lowHalf,
  pageBase,
  parseAddress,
} from "../../src/events/address.js";

describe("an address held in a number", () => {
  it("agrees with 64-bit arithmetic over the whole canonical range", () => {
    const property = fc.property(fc.bigInt(-(2n ** 47n), 2n ** 47n - 1n), (value) => {
      const address = addressOf(value);
      expect(hexAddress(address)).toBe(BigInt.asUintN(64, value).toString(16).padStart(16, "0"));
      expect(parseAddress(hexAddress(address))).toBe(address);
      expect(joinHalves(lowHalf(address), highHalf(address))).toBe(address);
      expect(BigInt(pageBase(address))).toBe(value & ~0xfffn);
    });
    fc.assert(property, { seed: 48, numRuns: 500 });
  });

  it.each(["0x0000800000000000", "dead000000000100", "", "0x", "12g", "1ffff880000000000"])("is not %j", (text) => {
    expect(parseAddress(text)).toBeNull();
  });
});
