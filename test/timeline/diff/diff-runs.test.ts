import { describe, expect, it } from "vitest";
import { parseTypes } from "../../../src/events/describe/type-list.js";
import { diffRuns } from "../../../src/timeline/diff/diff-runs.js";
import { recordedRuns } from "../../support/recorded-runs.js";

const runs = recordedRuns();

const BUGGY = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifndef WIDTH
#define WIDTH 3
#endif
struct box { int width, height; struct box *self; };
static int limit = 5;
static int sink;
static void touch(int value) { sink = value & 0; }
static void (*hook)(int) = touch;
int main(int argc, char **argv) {
  struct box *box = malloc(sizeof *box);
  char *name = malloc(100);
  struct box copy;
  box->width = WIDTH;
  box->self = box;
  strcpy(name, "box");
  memcpy(&copy.self, &box->self, sizeof box);
  hook(limit);
  hook(box->height);
  free(name);
  hook(name[0]);
  printf("%d\\n", copy.self->width);
  return 0;
}
`;

const base = await runs.source(BUGGY);

function edited(...edits) {
  return edits.reduce((text, [from, to]) => {
    expect(text).toContain(from);
    return text.replace(from, to);
  }, BUGGY);
}

async function against(other, ignore = [], a = base) {
  const b = await other;
  const difference = diffRuns({ a, b }, parseTypes(ignore));
  const { divergence, places, reports } = difference;
  return {
    ...difference,
    types: divergence && [a.eventAt(divergence.a).type, b.eventAt(divergence.b).type],
    lines: places && [places.a.source?.trim(), places.b.source?.trim()],
    gone: reports.onlyA.map(({ source }) => source.trim()),
    added: reports.onlyB.map(({ source }) => source.trim()),
  };
}

describe("runs that did the same", () => {
  const SAME = { same: true, divergence: null, gone: [], added: [], console: { changes: [] } };

  it("include a run and itself", async () => {
    expect(await against(base)).toMatchObject({ ...SAME, setup: { settings: [], sources: [], functions: [] } });
  });

  it("include a renamed file with blank lines and comments added", async () => {
    const difference = await against(runs.source(`/*\n * A box.\n */\n${BUGGY.replaceAll(";\n", "; // done\n\n")}`));
    expect(difference).toMatchObject({ ...SAME, reports: { shared: 2 }, setup: { sources: [{ changes: [] }] } });
  });

  it("include a program whose code and data have moved", async () => {
    const padding = `char pad[9000] = "x";\nint unused(int n) { ${"n = n * n + pad[n];".repeat(300)} return puts("y"); }\n`;
    const difference = await against(runs.source(edited(["static int limit", `${padding}static int limit`])));
    expect(difference).toMatchObject({ ...SAME, setup: { functions: ["unused"] } });
  });

  it("include a set-up that made no difference", async () => {
    const difference = await against(runs.source(BUGGY, { cmdline: "quiet", config: { KMEMCHECK_QUEUE_SIZE: "9" } }));
    expect(difference).toMatchObject(SAME);
    expect(difference.setup.settings).toContainEqual({ name: "KMEMCHECK_QUEUE_SIZE", a: "64", b: "9" });
  });

  it("include mode 0 against mode 1 without the mechanism, although the heap has shifted", async () => {
    const off = await runs.source(BUGGY, { mode: 0 });
    const second = (run) => [...run.events({ types: ["object.alloc"] })][1].event.address;
    expect(second(off)).not.toBe(second(base));
    expect(await against(off, ["mechanism"])).toMatchObject({
      same: true,
      console: { changes: [] },
      gone: ["hook(box->height);", "hook(name[0]);"],
    });
  });

  it("include two modes of a program that prints a pointer and crashes", async () => {
    const source = edited(["  return 0;", '  printf("%p\\n", name);\n  return *(int *)0 + (name != 0);']);
    const difference = await against(runs.source(source), ["mechanism"], await runs.source(source, { mode: 0 }));
    expect(difference).toMatchObject({ same: true, console: { changes: [] } });
  });

  it("include two modes of a program that frees tracked pages", async () => {
    const source = "#include <stdlib.h>\nint main(void) { free(malloc(5 << 20)); return malloc(1) == 0; }\n";
    const off = await runs.source(source, { mode: 0 });
    expect(await against(runs.source(source), ["mechanism"], off)).toMatchObject({ same: true });
  });
});

describe("the first divergence", () => {
  it("of two modes is the first shadow page, not the command line", async () => {
    const difference = await against(runs.source(BUGGY, { mode: 0 }));
    expect(base.eventAt(difference.divergence.a)).toMatchObject({ type: "page.alloc", use: "shadow" });
    expect(difference.state).toContainEqual({ part: "kmemcheck", name: "mode", a: "1 (enabled)", b: "0 (disabled)" });
    expect(difference.counts["kmemcheck.report"]).toEqual({ a: 2, b: 0 });
  });

  it("of one-shot mode is the shot", async () => {
    expect(await against(runs.source(BUGGY, { mode: 2 }))).toMatchObject({
      types: ["shadow.mark", "kmemcheck.mode"],
      gone: ["hook(name[0]);"],
    });
  });

  it("of a skipped flush is that flush, and leaves a stale entry", async () => {
    const difference = await against(runs.source(BUGGY, { inject: ["skip-flush"] }));
    expect(base.eventAt(difference.divergence.a)).toMatchObject({ type: "tlb.flush", by: "kmemcheck_hide_addr" });
    expect(difference.state).toContainEqual({ part: "tlb", name: "entry", a: "none", b: "stale" });
  });

  it.each([
    ["skip-trap", "kmemcheck.show"],
    ["selftest", "kmemcheck.selftest"],
  ])("of %s is at %s", async (fault, type) => {
    expect((await against(runs.source(BUGGY, { inject: [fault] }))).types).toEqual([type, type]);
  });

  it("of a fix is the new line, although the frame has grown", async () => {
    const fixed = edited(
      ["  struct box copy;", "  struct box copy;\n  char spare[64];"],
      ["  strcpy(", "  box->height = spare[0] = 1;\n  strcpy("],
    );
    const difference = await against(runs.source(fixed));
    expect(difference).toMatchObject({
      lines: ['strcpy(name, "box");', "box->height = spare[0] = 1;"],
      gone: ["hook(box->height);"],
      added: [],
      console: { changes: [{ side: "a", text: expect.stringContaining("uninitialized") }] },
    });
    expect(difference.setup.sources[0].changes.map(({ side, line }) => [side, line])).toEqual([
      ["b", 16],
      ["b", 19],
    ]);
  });

  it("of a macro is the line that uses it", async () => {
    expect(await against(runs.source(BUGGY, { defines: ["WIDTH=4"] }))).toMatchObject({
      lines: ["box->width = WIDTH;", "box->width = WIDTH;"],
      console: {
        changes: [
          { side: "a", text: "3" },
          { side: "b", text: "4" },
        ],
      },
    });
  });

  it("of a variable's first value is the line that reads it", async () => {
    const difference = await against(runs.source(edited(["limit = 5", "limit = 6"])));
    expect(difference.lines).toEqual(["hook(limit);", "hook(limit);"]);
    expect(difference.state.find(({ name }) => name === "rax")).toMatchObject({ a: /5$/, b: /6$/ });
  });

  it("of two inputs is where they are read", async () => {
    const source = "#include <stdio.h>\nint main(void) {\n  return getchar() & 0;\n}\n";
    const difference = await against(
      runs.source(source, { stdin: "b" }),
      [],
      await runs.source(source, { stdin: "a" }),
    );
    expect(difference).toMatchObject({ same: false, places: { a: { line: 3 } } });
  });

  it("of two lists of arguments is where they are used", async () => {
    const source = "int main(int argc, char **argv) {\n  int first = argv[1][0];\n  return first & 0;\n}\n";
    const [a, b] = [await runs.source(source, { args: ["a"] }), runs.source(source, { args: ["b"] })];
    expect(await against(b, [], a)).toMatchObject({ places: { a: { line: 2 } } });
  });

  it("is still found when the mechanism is ignored", async () => {
    const difference = await against(runs.source(BUGGY, { mode: 0, defines: ["WIDTH=4"] }), ["mechanism"]);
    expect(difference.lines).toEqual(["box->width = WIDTH;", "box->width = WIDTH;"]);
  });

  it("of a run that was cut short is where it stops", async () => {
    const short = await runs.source(BUGGY, { maxSteps: 20 });
    const { divergence } = await against(short);
    expect(short.stateAt(divergence.b).cpu.instructions).toBe(20);
  });
});

describe("reports", () => {
  it("stay matched when an allocation is added before theirs", async () => {
    const shifted = edited(["  struct box *box =", "  void *extra = malloc(20);\n\n  struct box *box ="]);
    expect(await against(runs.source(shifted))).toMatchObject({
      same: false,
      gone: [],
      added: [],
      console: { changes: [] },
    });
  });

  it("stay matched when the allocating line is edited", async () => {
    expect(await against(runs.source(edited(["malloc(100)", "malloc(300)"])))).toMatchObject({ gone: [], added: [] });
  });

  it("from one line are told apart by allocation order", async () => {
    const source = `#include <stdlib.h>
int main(void) {
  volatile int sum = 0;
  for (int i = 1; i <= 3; i++) {
    int *p = malloc(8);
    if (i == SET) p[0] = p[1] = 0;
    sum += p[0];
    sum += p[1];
  }
}
`;
    const [a, b] = [await runs.source(source, { defines: ["SET=0"] }), runs.source(source, { defines: ["SET=2"] })];
    const { reports } = await against(b, [], a);
    expect(reports).toMatchObject({ onlyA: [7, 8].map((line) => ({ line, object: { serial: 2 } })), onlyB: [] });
  });
});
