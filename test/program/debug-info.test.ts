import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DebugInfo } from "../../src/program/debug-info.js";
import { ElfObject } from "../../src/program/elf/elf-object.js";
import { loadProgram } from "../../src/program/load.js";
import { SymbolTable } from "../../src/program/symbols.js";
import { scratchFolder } from "../support/cli.js";
import { COMPILERS, compileObject } from "./objects.js";

const scratch = scratchFolder();

// Each store's constant can be found in the machine code, which gives its address without any DWARF.
const SOURCE = `volatile int sink;
#line 1 "/usr/include/foreign.h"
static inline __attribute__((always_inline)) void foreign(void) { sink = 0x11111111; }
#line 5 "lines.c"
static inline __attribute__((always_inline)) void inlined(void)
{
	sink = 0x22222222;
	foreign();
}
__attribute__((section(".init.text"), noinline)) void other(void)
{
	sink = 0x33333333;
}
int main(void)
{
	inlined();
	other();
	sink = 0x44444444;
	return 0;
}
`;

async function open(object: string) {
  const { image, warnings } = await loadProgram([object]);
  const [code] = image.segments;
  const storeOf = (byte: number) => code.address + Buffer.from(code.bytes).indexOf(Buffer.alloc(4, byte));
  return { debug: new DebugInfo(image), symbols: new SymbolTable(image), storeOf, warnings };
}

const holds = (ranges: readonly (readonly [number, number])[], address: number) =>
  ranges.some(([start, end]) => address >= start && address < end);

describe.each(COMPILERS)("DWARF from $name", ({ cc }) => {
  it.each([
    "-gdwarf-5 -O0",
    "-gdwarf-5 -O2",
    "-gdwarf-4 -O2",
    "-gdwarf-3 -O1",
    "-gdwarf-2 -O1",
    "-g -O2 -gz",
    "-g -O2 -gdwarf64",
  ])("gives each instruction its line and function with %s", async (flags) => {
    const { debug, storeOf } = await open(await compileObject(scratch.write("lines.c", SOURCE), flags.split(" "), cc));
    expect([0x11, 0x22, 0x33, 0x44].map((byte) => debug.placeOf(storeOf(byte)))).toEqual([
      { function: "inlined", file: "lines.c", line: 8 },
      { function: "inlined", file: "lines.c", line: 7 },
      { function: "other", file: "lines.c", line: 12 },
      { function: "main", file: "lines.c", line: 18 },
    ]);
    expect(debug.sourceLine("lines.c", 12)).toBe("\tsink = 0x33333333;");
    expect([0x11, 0x22].map((byte) => holds(debug.rangesOfLine("lines.c", 8), storeOf(byte)))).toEqual([true, false]);
    const inlined = debug.rangesOfFunction("inlined");
    expect([0x22, 0x44].map((byte) => holds(inlined, storeOf(byte)))).toEqual([true, false]);
  });

  it("gives lines when the rest is split off into a .dwo file", async () => {
    const source = scratch.write("lines.c", SOURCE);
    const { debug, storeOf } = await open(await compileObject(source, ["-g", "-gsplit-dwarf"], cc));
    expect(debug.placeOf(storeOf(0x33))).toEqual({ function: "other", file: "lines.c", line: 12 });
  });
});

describe("DebugInfo", () => {
  it("looks through the runtime's frames to the user's", async () => {
    const { debug, symbols, storeOf } = await open(await compileObject(scratch.write("lines.c", SOURCE), ["-g"]));
    const start = symbols.named("_start")?.address ?? 0;
    expect(debug.placeOf(start)).toEqual({ function: "_start", file: null, line: null });
    expect(debug.placeOfTrace([start, storeOf(0x33), storeOf(0x44)]).line).toBe(12);
  });

  it("falls back to symbols without DWARF", async () => {
    const { debug, storeOf, warnings } = await open(await compileObject(scratch.write("bare.c", SOURCE), []));
    expect(debug.placeOf(storeOf(0x22))).toEqual({ function: "main", file: null, line: null });
    expect(holds(debug.rangesOfFunction("other"), storeOf(0x33))).toBe(true);
    expect(warnings).toBe("");
  });

  it.each([".debug_info", ".debug_abbrev", ".debug_line"])("loses only the lines when %s is broken", async (name) => {
    const bytes = readFileSync(await compileObject(scratch.write("lines.c", SOURCE), ["-g"]));
    const object = new ElfObject("", bytes);
    for (const section of object.sections) if (section.name === name) object.contents(section).fill(0xee);
    const { debug, storeOf, warnings } = await open(scratch.write("broken.o", bytes));
    expect(debug.placeOf(storeOf(0x33))).toEqual({ function: "other", file: null, line: null });
    expect(warnings).toMatch(/broken\.o: warning: its DWARF cannot be read/);
  });
});
