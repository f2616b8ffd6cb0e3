/** Files that people mistake for an object or a source, by their first bytes in hex. */
const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^213c(617263683e|7468696e3e)0a/, "is an archive; unpack it with ar x and give its objects"],
  [/^(4243c0de|dec0170b)/, "is LLVM bitcode; compile it without -flto"],
  [/^(c[ef]faedfe|cafebabe)/, "is a Mach-O file, not ELF; give its C source"],
  [/^(4d5a9000|6486..00)/, "is a Windows (PE/COFF) file, not ELF; give its C source"],
  [/^0061736d/, "is for another architecture, WebAssembly; only x86-64 runs here"],
  [/^fd377a585a00/, "is compressed; unpack it with xz -d"],
  [/^1f8b/, "is compressed; unpack it with gzip -d"],
  [/^28b52ffd/, "is compressed; unpack it with zstd -d"],
  [/^504b0304/, "is a zip archive; unpack it first"],
];

/** What a known binary file that cannot be run is, and what to do about it. */
export function describeOtherFormat(bytes: Buffer): string | null {
  const start = bytes.toString("hex", 0, 8);
  return FORMATS.find(([magic]) => magic.test(start))?.[1] ?? null;
}
