import { describe, expect, it } from "vitest";
import { loadProgram } from "../../src/program/load.js";
import { scratchFolder } from "../support/cli.js";
import { COMPILERS, compileObject } from "./objects.js";
import { runFiles } from "./run-files.js";

const scratch = scratchFolder();

// main returns the line of the first check that fails.
const MAIN = `#define CHECK(condition) if (!(condition)) return __LINE__
int printf(const char *, ...), snprintf(char *, unsigned long, const char *, ...), from_other(void), grouped(void);
extern int shared, absent __attribute__((weak)), __start_entries[], __stop_entries[];
extern __thread int thread_other;
static __thread int thread_zero, thread_set = 5;
int tentative[2], order;
_Alignas(8192) char aligned[3] = {1};
int *pointers[] = {&shared, &tentative[1]};
__attribute__((used, section("entries"))) static int entry = 1;
__attribute__((weak)) int overridden(void) { return 1; }
__attribute__((constructor)) static void last(void) { order = 10 * order + 3; }
__attribute__((constructor(200))) static void second(void) { order = 10 * order + 2; }
unsigned long strlen(const char *text) { return 77; }
__attribute__((noinline)) int pick(int n)
{
	switch (n) { case 0: return shared; case 1: return order; case 2: return thread_set++; case 3: return ++thread_zero;
	case 4: return tentative[0]; case 5: return from_other(); default: return 0; }
}
int main(int argc, char **argv)
{
	char text[8];
	char *volatile address = aligned;

	CHECK(pick(argc - 1) == 42 && *pointers[0] == 42);
	CHECK(pick(argc) == 123);
	CHECK(pick(argc + 1) == 5 && thread_set == 6 && pick(argc + 2) == 1 && thread_other == 9);
	CHECK(pick(argc + 4) == 9 && *pointers[1] == 8 && thread_other == 10);
	CHECK(&absent == 0 && overridden() == 2 && grouped() == 7);
	CHECK(__stop_entries - __start_entries == 2 && __start_entries[0] + __start_entries[1] == 3);
	CHECK((unsigned long)address % 8192 == 0 && *address == 1);
	CHECK(strlen(argv[0]) == 77 && snprintf(text, sizeof(text), "%s", "abc") == 3);
	return 0;
}
`;

const OTHER = `int shared = 42, tentative[64];
extern int order;
__thread int thread_other = 9;
__attribute__((used, section("entries"))) static int entry = 2;
__attribute__((constructor(101))) static void first(void) { order = 1; }
int overridden(void) { return 2; }
int from_other(void) { tentative[1] = tentative[63] = 8; return thread_other++; }
`;

const COMDAT = String.raw`__asm__(".pushsection .text.grouped,\"axG\",@progbits,grouped,comdat\n"
	".globl grouped\ngrouped: mov $7, %eax\nret\n.popsection");
`;

describe.each(COMPILERS)("objects from $name", ({ cc }) => {
  it.each([
    "-O0 -fno-PIE",
    "-O2 -fPIE -fstack-protector-all",
    "-O2 -fPIC -g",
    "-O2 -fPIC -fno-plt -ffunction-sections -fdata-sections",
    "-O1 -fPIC -mcmodel=large",
    "-O2 -fno-PIE -mcmodel=medium -fcf-protection",
  ])("link and run with %s", async (flags) => {
    const all = [...flags.split(" "), "-fcommon", "-fno-builtin"];
    const sources = [scratch.write("main.c", MAIN + COMDAT), scratch.write("other.c", OTHER + COMDAT)];
    const objects = await Promise.all(sources.map((source) => compileObject(source, all, cc)));
    expect(await runFiles(objects)).toMatchObject({ failure: null, status: 0 });
  });
});

describe("the linker", () => {
  it("joins sources and objects", async () => {
    const object = await compileObject(scratch.write("seven.c", "int seven(void) { return 7; }"), []);
    const source = scratch.write("caller.c", "int seven(void); int main(void) { return seven(); }");
    expect((await runFiles([object, source])).status).toBe(7);
  });

  it("compiles all of a module's sources as kernel code", async () => {
    const helper = scratch.write("helper.c", "int helper(void) { return -__KERNEL__; }");
    const module = scratch.write(
      "entry.c",
      "#include <linux/module.h>\nint helper(void);\nint init_module(void) { return helper(); }",
    );
    expect((await runFiles([helper, module])).status).toBe(-1);
  });

  it("keeps only the runtime's routines that a program reaches", async () => {
    const { image } = await loadProgram([scratch.write("small.c", "#include <stdio.h>\nint main(void) { puts(0); }")]);
    const names = image.symbols.map(({ name }) => name);
    expect(names).toContain("puts");
    expect(names).not.toContain("qsort");
  });

  it("says which code model a module's object needs", async () => {
    const text = "int n; int use(int *p) { return *p; } int init_module(void) { return use(&n); }";
    const object = await compileObject(scratch.write("small-model.c", text), ["-O0", "-fno-PIE"]);
    await expect(loadProgram([object])).rejects.toThrow(/-mcmodel=kernel/);
  });
});
