import { describe, expect, it } from "vitest";
import { decodeSource } from "../../src/program/source-text.js";

const TEXT = 'int a;\n/* café */\nchar *s = "€";\n';
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0) ?? 0).buffer);

describe("decodeSource", () => {
  it.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
    ["UTF-16LE", utf16(`\ufeff${TEXT}`)],
    ["UTF-16BE", utf16(`\ufeff${TEXT}`).swap16()],
    ["UTF-16LE without a mark", utf16(TEXT)],
    ["UTF-16BE without a mark", utf16(TEXT).swap16()],
    ["UTF-32LE", utf32(`\ufeff${TEXT}`)],
    ["UTF-32BE", utf32(`\ufeff${TEXT}`).swap32()],
    ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
    ["a mix of Latin-1 and UTF-8 lines", Buffer.from(TEXT.replace("€", "\xe2\x82\xac"), "latin1")],
    ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
    ["CRLF that was converted twice", Buffer.from(TEXT.replaceAll("\n", "\r\r\n"))],
    ["lone CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
    ["a DOS end-of-file mark", Buffer.from(`${TEXT}\x1a`)],
  ])("reads %s", (_, bytes) => {
    expect(decodeSource(bytes)).toBe(TEXT);
  });
});
