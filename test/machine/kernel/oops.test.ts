import { describe, expect, it } from "vitest";
import { Run } from "../../../src/run/run.js";
import { resolveSettings } from "../../../src/run/settings.js";
import { programs, runImage } from "../../support/machine.js";

const { module, main } = programs();

const RECURSE = "int down(int n) { volatile char pad[512]; pad[0] = n; return down(n + 1) + pad[0]; }";

describe("the machine oopses, and names the place,", () => {
  it.each([
    ["at a null pointer", "*(volatile int *)8 = 1;", /NULL pointer dereference at 0000000000000008\n.*Oops: 0002/s],
    ["at a wild pointer", "return *(volatile int *)0x123456789000;", /paging request at 0000123456789000/],
    ["at a non-canonical pointer", "return *(volatile int *)0xdead000000000100;", /general protection fault/],
    ["at a write to a string literal", '*(volatile char *)"text" = 0;', /write to read-only memory\n.*Oops: 0003/s],
    ["at a division by zero", "volatile int zero = 0; return 7 / zero;", /divide error/],
    ["at an unsupported instruction", 'asm("vaddps %ymm0, %ymm1, %ymm2");', /unsupported instruction: vaddps/],
    ["at a vmcall of the program's own", 'asm("vmcall");', /unsupported instruction: vmcall/],
    ["at a frame larger than the stack", "volatile char big[20 << 20]; big[0] = 1;", /stack guard page was hit/],
    ["at a double free", "void *p = malloc(8); free(p); free(p);", /double free of ffff88/],
    ["at a double free of whole pages", "void *p = malloc(5 << 20); free(p); free(p);", /double free of ffff88/],
    ["at a free inside an object", "char *p = malloc(8); free(p + 4);", /invalid free .* 4 bytes into an object/],
    ["at a free of the stack", "int local; free(&local);", /invalid free .* the stack/],
    ["at a free of garbage", "free((void *)0x4141414141414141);", /invalid free of 4141414141414141/],
  ])("%s", async (_, body, pattern) => {
    const { text, summary } = runImage(await main(body));
    expect(text).toMatch(pattern);
    expect(text).toMatch(/^ main\+0x/m);
    expect(summary).toMatchObject({ outcome: "oops", failure: { function: "main", line: 5 } });
  });

  it.each([
    ["a null pointer", "0", /NULL pointer dereference/],
    ["the heap", "calloc(1, 32)", /paging request at ffff88/],
    ["static data", "stdout", /execute NX-protected page/],
  ])("at a call through %s", async (_, target, pattern) => {
    const { text } = runImage(await main(`((void (*)(void))${target})();`));
    expect(text).toMatch(pattern);
    expect(text).toMatch(/^ main\+0x/m);
  });

  it("when a module overflows its 16 KiB stack", async () => {
    const { text } = runImage(await module("down(0);", `noinline ${RECURSE}`));
    const [, low, high] = /stack guard page was hit .*\(stack is (\w+)\.\.(\w+)\)/.exec(text);
    expect(BigInt(`0x${high}`) - BigInt(`0x${low}`)).toBe(16383n);
    expect(text).toContain("RIP: 0010:down+");
  });

  it("at BUG(), after printing the reports that were still queued", async () => {
    const { text } = runImage(
      await module("local_irq_disable(); sink = READ_ONCE(*(u32 *)kmalloc(8, GFP_KERNEL)); BUG();"),
    );
    expect(text).toMatch(/WARNING: kmemcheck: Caught.*kernel BUG at case\d+\.c:\d+!/s);
  });

  it.each([
    [
      "past a vmalloc area",
      "u8 *p = vmalloc(4096); vmalloc(4096); sink = READ_ONCE(p[4096]);",
      /paging request at ffffc9/,
    ],
    [
      "in a freed vmalloc area",
      "u8 *p = vmalloc(8); WRITE_ONCE(*p, 1); vfree(p); sink = READ_ONCE(*p);",
      /paging request/,
    ],
    ["behind kmalloc(0)", "sink = READ_ONCE(*(u8 *)kmalloc(0, GFP_KERNEL));", /dereference at 0000000000000010/],
    [
      "in a hole of user memory",
      `u8 *p = (u8 *)vm_mmap(NULL, 0, 3 * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, 0);
       memset(p, 1, 3 * 4096); vm_munmap((unsigned long)p + 4096, 4096);
       pr_info("out: %d\\n", READ_ONCE(p[0]) + READ_ONCE(p[8192])); sink = READ_ONCE(p[4096]);`,
      /out: 2\n.*paging request at 00007f/,
    ],
    ["at free_pages of the wrong order", "free_pages(__get_free_pages(GFP_KERNEL, 2), 1);", /not of order 1/],
  ])("%s", async (_, body, pattern) => {
    expect(runImage(await module(body)).text).toMatch(pattern);
  });
});

describe("the step limit", () => {
  it("stops an endless loop after exactly that many instructions", async () => {
    const { summary, text } = runImage(await main("for (;;);"), { maxSteps: 5000 });
    expect(summary).toMatchObject({ outcome: "limit", instructions: 5000, failure: { function: "main" } });
    expect(text).toContain("step limit of 5000 instructions");
  });

  it.each([
    ["marks much shadow", "for (;;) free(malloc(1 << 20));"],
    ["uses x87", "for (volatile long double x = 1;; x *= 3);"],
  ])("comes sooner by default for a loop that %s", async (_, body) => {
    const run = new Run(await main(body), { ...resolveSettings({ mode: 1 }), maxEvents: 100_000 });
    const { outcome, events } = await run.complete();
    expect(outcome).toBe("limit");
    expect(events).toBeLessThan(20_000);
  });
});
