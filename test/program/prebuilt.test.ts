import { describe, expect, it } from "vitest";
import { inputHash, TARGETS } from "../../scripts/guest-targets.js";
import { listExamples } from "../../src/program/examples.js";
import { loadProgram } from "../../src/program/load.js";
import { Pack } from "../../src/program/prebuilt.js";

describe("guest/prebuilt", () => {
  it.each(TARGETS)("%s was built from today's sources", (target) => {
    expect(new Pack(target).index.inputs, `run: npm run guest ${target}`).toBe(inputHash(target));
  });
});

describe("the examples", () => {
  it.each(listExamples())("$name has a summary, and loads with its source", async ({ name, summary, args }) => {
    const { image, warnings } = await loadProgram([name]);
    expect(summary).toMatch(/^[A-Z].*\w/);
    expect(args.length === 0 || args[0].startsWith("-")).toBe(true);
    expect(image.sources.map((source) => source.name)).toEqual([`${name}.c`]);
    expect(warnings).toBe("");
  });

  it("are compiled afresh when a compiler option is given", async () => {
    await expect(loadProgram(["demo"], { cc: "no-such-cc" })).rejects.toThrow("the compiler no-such-cc was not found");
  });
});
