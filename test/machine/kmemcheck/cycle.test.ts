import { describe, expect, it } from "vitest";
import { programs, runImage } from "../../support/machine.js";

const { module, main } = programs();

const TWO_READS = await module(`u32 *p = kmalloc(32, GFP_KERNEL);
  WRITE_ONCE(p[0], 1); sink = READ_ONCE(p[1]); sink = READ_ONCE(p[2]);`);

function count(events, type) {
  return events.filter((event) => event.type === type).length;
}

describe("one cycle", () => {
  it("is fault, check, show, step, trap, hide", () => {
    const seen = [];
    runImage(TWO_READS, {}, (event, state) => seen.push(`${state.kmemcheck.phase} ${event.type}`));
    const start = seen.indexOf("fault cpu.fault");
    expect(seen.slice(start, start + 12)).toEqual([
      "fault cpu.fault",
      "check kmemcheck.check",
      "check shadow.mark",
      "show pte.change",
      "show tlb.flush",
      "show kmemcheck.show",
      "step tlb.fill",
      "step cpu.step",
      "trap cpu.trap",
      "hide pte.change",
      "hide tlb.flush",
      "hide kmemcheck.hide",
    ]);
    expect(seen.at(-2)).toBe("running cpu.step");
  });

  it("has CR2 and the write bit of the access", () => {
    const { events } = runImage(TWO_READS);
    const { address } = events.find(({ type }) => type === "object.alloc");
    const faults = events.filter(({ type }) => type === "cpu.fault");
    expect(faults.map((fault) => [fault.address - address, fault.errorCode])).toEqual([
      [0, 2],
      [4, 0],
      [8, 0],
    ]);
  });

  it("happens for each iteration of a rep instruction", async () => {
    const image = await module(`void *p = kmalloc(32, GFP_KERNEL); long n = 5;
      asm volatile("rep stosb" : "+D"(p), "+c"(n) : "a"(0) : "memory");`);
    expect(count(runImage(image).events, "cpu.trap")).toBe(5);
  });

  it("is closed by the page fault handler when the stepped instruction faults again", async () => {
    const image =
      await module(`u32 *user = (u32 *)vm_mmap(NULL, 0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, 0);
      memcpy(user, kzalloc(32, GFP_KERNEL), 4);`);
    const hides = runImage(image).events.filter(({ type }) => type === "kmemcheck.hide");
    expect(hides.map(({ by }) => by)).toEqual(["do_page_fault", "kmemcheck_trap"]);
  });

  it("cannot finish when the decoder misses a second page, which ends in an oops", async () => {
    const image = await module(`u8 *p = (u8 *)__get_free_pages(GFP_KERNEL | __GFP_ZERO, 1); u32 v = 0;
      asm volatile("cmove (%1), %0" : "+r"(v) : "r"(p + 4094) : "memory");`);
    const { summary, text } = runImage(image);
    expect(summary.outcome).toBe("oops");
    expect(text).toContain("Linux would hang");
  });

  it("uses the true size of an SSE operand", async () => {
    const image = await main(`asm volatile("movups (%0), %%xmm0" : : "r"(malloc(32)) : "xmm0");`);
    expect(runImage(image).reports).toMatchObject([{ bits: 128 }]);
  });
});

describe("the mode", () => {
  it.each([
    [0, 0, 0],
    [1, 2, 3],
    [2, 1, 2],
  ])("%i gives %i reports from %i faults", (mode, reports, faults) => {
    const run = runImage(TWO_READS, { mode });
    expect([run.reports.length, count(run.events, "cpu.fault")]).toEqual([reports, faults]);
  });

  it("leaves pages untracked that were allocated while it was 0", async () => {
    const image = await module(`u32 *early = kmalloc(32, GFP_KERNEL), *late;
      kmemcheck_set_mode(1);
      late = kmalloc(64, GFP_KERNEL);
      sink = READ_ONCE(early[1]); sink = READ_ONCE(late[2]);`);
    expect(runImage(image, { mode: 0 }).reports).toMatchObject([{ offset: 8 }]);
  });
});

describe("an injected fault", () => {
  it("skip-flush lets later reads through the stale TLB entry, although the page is hidden", () => {
    const { events, reports } = runImage(TWO_READS, { inject: ["skip-flush"] });
    expect([reports.length, count(events, "cpu.fault"), count(events, "kmemcheck.hide")]).toEqual([0, 1, 1]);
  });

  it("skip-flush stops hiding bugs once the stale entry is evicted", async () => {
    const image = await module(
      `u32 *p = kmalloc(32, GFP_KERNEL); WRITE_ONCE(p[0], 1);
      for (int i = 0; i < 256; i++) sink = READ_ONCE(big[4096 * i]);
      sink = READ_ONCE(p[1]);`,
      "char big[1 << 20];",
    );
    expect(runImage(image, { inject: ["skip-flush"] }).reports).toHaveLength(1);
  });

  it("skip-trap leaves the page shown and the cycle open", () => {
    const { events, reports, state } = runImage(TWO_READS, { inject: ["skip-trap"] });
    expect([reports.length, count(events, "cpu.trap"), state.kmemcheck.balance]).toEqual([0, 0, 1]);
  });

  it("skip-trap ends in kmemcheck's fatal error if the shown page is freed", async () => {
    const image = await module(`u32 *p = kmalloc(32, GFP_KERNEL), *page = (u32 *)__get_free_page(GFP_KERNEL);
      WRITE_ONCE(page[0], 1); free_page((unsigned long)page); WRITE_ONCE(p[0], 1);`);
    expect(runImage(image, { inject: ["skip-trap"] }).text).toContain("ERROR: kmemcheck: Fatal error");
  });

  it("selftest disables the checker", () => {
    const { text, state } = runImage(TWO_READS, { inject: ["selftest"] });
    expect([text, state.kmemcheck.mode]).toEqual(["kmemcheck: self-tests failed; disabling\n", 0]);
  });
});

describe("an update in place", () => {
  it("is caught when it faults as a read, and missed when it faults as a write", async () => {
    const image = await module(`asm volatile("addl $1, (%0)" : : "r"(kmalloc(32, GFP_KERNEL)) : "memory", "cc");`);
    expect(runImage(image, { rmwFault: "read" }).reports).toHaveLength(1);
    expect(runImage(image, { rmwFault: "write" }).reports).toHaveLength(0);
  });
});

describe("a report", () => {
  it("has the kernel's lines, and a trace that skips no caller", async () => {
    const image = await module(
      "sink = leaf(kmalloc(32, GFP_KERNEL));",
      'asm(".type leaf, @function; leaf: movl 4(%rdi), %eax; ret; .size leaf, 4"); u32 leaf(void *);',
    );
    const lines = runImage(image)
      .text.replace(/\b[0-9a-f]{16}\b/g, "X")
      .replace(/\+0x\w+\/0x\w+/g, "")
      .replace(/ \[\w+\]/g, "");
    expect(lines.split("\n").slice(1, 16)).toEqual([
      "WARNING: kmemcheck: Caught 32-bit read from uninitialized memory (X)",
      "00".repeat(32),
      " u".repeat(32),
      "         ^",
      "RIP: 0010:leaf",
      expect.stringMatching(/^RSP: 0018:X EFLAGS: 000002\w\w$/),
      "RAX: X RBX: X RCX: X",
      "RDX: X RSI: X RDI: X",
      "RBP: X R08: X R09: X",
      "R10: X R11: X R12: X",
      "R13: X R14: X R15: X",
      "FS:  X(0000) GS:X(0000) knlGS:X",
      "CS:  0010 DS: 0000 ES: 0000 CR0: X",
      "CR2: X CR3: X CR4: X",
      " leaf",
    ]);
    expect(lines).toMatch(/^ leaf\n scenario\n \w+\n do_one_initcall\n/m);
  });

  it("waits while interrupts are off", async () => {
    const image = await module(`u32 *p = kmalloc(32, GFP_KERNEL);
      local_irq_disable(); sink = READ_ONCE(p[0]); pr_info("off\\n"); local_irq_enable(); pr_info("on\\n");`);
    expect(runImage(image).text).toMatch(/^off\nWARNING.*\non\n$/ms);
  });

  it("starts on a new line", async () => {
    const image = await main(`printf("half"); return *(volatile int *)malloc(4);`);
    expect(runImage(image).text).toContain("half\nWARNING: kmemcheck");
  });
});
