import { describe, expect, it } from "vitest";
import { programs, runImage } from "../../support/machine.js";

const { main } = programs();
const EMPTY = await main("");

function boot(settings) {
  const { state, text } = runImage(EMPTY, { mode: undefined, ...settings });
  return [state.kmemcheck.mode, text.includes("Malformed early option 'kmemcheck'")];
}

describe("the kernel command line", () => {
  it.each([
    ["", 2],
    ["kmemcheck=0", 0],
    ["kmemcheck=0x1", 1],
    ["kmemcheck=01", 1],
    ["kmemcheck=+1", 1],
    ["kmemcheck=7", 1],
    ["kmemcheck=-2", 1],
    ["kmemcheck=-0", 0],
    ['kmemcheck="0"', 0],
    ['"kmemcheck=0"', 0],
    ["quiet kmemcheck=1\tkmemcheck=0", 0],
    ['note="kmemcheck=1 kmemcheck=0"', 2],
    ["xkmemcheck=0", 2],
    ["kmemcheck=1 -- kmemcheck=0", 1],
  ])("%j gives mode %i", (cmdline, mode) => {
    expect(boot({ cmdline })).toEqual([mode, false]);
  });

  it.each(["", "=", "=on", "=1x", "=08", "=0x", "=2147483648", "=1.0"])(
    "rejects kmemcheck%s and keeps the default",
    (rest) => {
      expect(boot({ cmdline: `kmemcheck${rest}` })).toEqual([2, true]);
    },
  );

  it.each(["kmemcheck=0", "kmemcheck=0 -- single", 'open="quote'])("yields to --mode after %j", (cmdline) => {
    expect(boot({ cmdline, mode: 1 })).toEqual([1, false]);
  });

  it("overrides the configured default", () => {
    const config = { CONFIG_KMEMCHECK_DISABLED_BY_DEFAULT: "y" };
    expect(boot({ config })).toEqual([0, false]);
    expect(boot({ config, cmdline: "kmemcheck=2" })).toEqual([2, false]);
  });
});

describe("loading", () => {
  it("refuses a program that does not fit, unless mem= makes room", async () => {
    const image = await main("big[sizeof(big) - 1] = 1;", "char big[40 << 20];");
    expect(() => runImage(image, { cmdline: "mem=32M" })).toThrow(/too large for the machine/);
    expect(runImage(image, { cmdline: "mem=64M" }).summary.outcome).toBe("finished");
  });
});
