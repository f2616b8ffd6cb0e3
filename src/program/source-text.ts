import { isUtf8 } from "node:buffer";

/** Windows-1252 is Latin-1 with these characters in place of the controls 0x80 to 0x9f. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** DOS ends a file with Ctrl-Z, and some tools pad one with NULs. */
const END_MARKS = "\x1a\0";
/** How much of a file without a byte-order mark is looked at to tell UTF-16. */
const SAMPLE_BYTES = 4096;

function decodeUtf16(bytes: Buffer, bigEndian: boolean): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (bigEndian ? units.swap16() : units).toString("utf16le");
}

function decodeUtf32(bytes: Buffer, bigEndian: boolean): string {
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text;
}

/** C is mostly ASCII, so in UTF-16 one byte of most pairs is zero. */
function mostlyZero(bytes: Buffer, parity: 0 | 1): boolean {
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  let zeros = 0;
  for (let at = parity; at < length; at += 2) if (bytes[at] === 0) zeros++;
  return zeros > length / 8;
}

/** Decides line by line, because files that several editors have touched mix the two encodings. */
function decodeUtf8OrLatin1(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes.toString("latin1").replace(/[^\r\n]+/g, (line) => {
    const raw = Buffer.from(line, "latin1");
    if (isUtf8(raw)) return raw.toString("utf8");
    return line.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  });
}

function decode(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return decodeUtf32(bytes, start === "0000feff");
  if (start.startsWith("fffe") || start.startsWith("feff")) return decodeUtf16(bytes, start.startsWith("feff"));
  const bigEndian = mostlyZero(bytes, 0);
  if (bigEndian !== mostlyZero(bytes, 1)) return decodeUtf16(bytes, bigEndian);
  return decodeUtf8OrLatin1(start.startsWith("efbbbf") ? bytes.subarray(3) : bytes);
}

/** The text of a source file however it was saved, with `\n` line ends and no byte-order mark. */
export function decodeSource(bytes: Buffer): string {
  const text = decode(bytes);
  let end = text.length;
  while (end > 0 && END_MARKS.includes(text[end - 1])) end--;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/gm, "")
    .replace(/\r\r\n|\r\n?/g, "\n");
}
