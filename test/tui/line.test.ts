import fc from "fast-check";
import stringWidth from "string-width";
import { describe, expect, it } from "vitest";
import { clip, expandTabs, fitted, plainText, span, wrap } from "../../src/tui/draw/line.js";

const SEEDED = { seed: 4, numRuns: 200 };
const text = fc.string({
  unit: fc.constantFrom("a", " ", "é", "漢", "😀", "\x1b", "\t", "─", "e\u0301"),
  maxLength: 40,
});

describe("a line of the screen", () => {
  it("shows control characters escaped", () => {
    expect(span("a\x1b[2Jb\x07\u009b\n").text).toBe("a\\x1b[2Jb\\x07\\x9b\\n");
  });

  it("never cuts a wide character in half", () => {
    expect(plainText(clip([span("ab漢字漢字")], 6))).toBe("ab漢…");
  });

  it("is exactly as wide as it was fitted to be", () => {
    fc.assert(
      fc.property(fc.array(text, { maxLength: 3 }), fc.nat(30), (parts, columns) => {
        const line = parts.map((part) => span(part));
        expect(stringWidth(plainText(fitted(line, columns)))).toBe(columns);
      }),
      SEEDED,
    );
  });

  it("wraps within its width and loses nothing but spaces", () => {
    fc.assert(
      fc.property(text, fc.integer({ min: 2, max: 20 }), (given, columns) => {
        const lines = wrap(given, columns).map(plainText);
        for (const line of lines) expect(stringWidth(line)).toBeLessThanOrEqual(columns);
        expect(lines.join("").replaceAll(" ", "")).toBe(span(given).text.replaceAll(" ", ""));
      }),
      SEEDED,
    );
  });

  it("puts tab stops every four columns, counting wide characters as two", () => {
    expect(expandTabs("\tab\t漢\tc")).toBe("    ab  漢  c");
  });
});
