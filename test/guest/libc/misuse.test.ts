import { expect, test } from "vitest";
import { loadProgram } from "../../../src/program/load.js";
import { packagePath } from "../../../src/program/package-root.js";
import { runC } from "./run-c.js";

const program = await loadProgram([packagePath("test/guest/libc/misuse.c")], {});

function run(scenario: string) {
  return runC(program, { args: [scenario] });
}

test.each([
  ["strlen reports a missing terminator", "measure", "uninitialized", 3],
  ["printf reports a missing terminator", "print", "uninitialized", 3],
  ["puts reports a missing terminator", "put", "uninitialized", 3],
  ["fwrite reports a single unset byte", "write_one_too_many", "uninitialized", 3],
  ["memcmp reports a single unset byte", "compare_one_too_many", "uninitialized", 3],
  ["memmove carries the shadow up by one byte", "read_after_move", "uninitialized", 4],
  ["qsort carries an unset field with its element", "read_after_sort", "uninitialized", 12],
  ["realloc carries the shadow to the new object", "read_after_moving_realloc", "uninitialized", 3],
  ["what realloc adds in place to calloc's object is unset", "read_growth_of_calloc", "uninitialized", 4],
  ["realloc frees the object that it moved from", "read_before_realloc", "freed", 0],
  ["qsort leaves a freed object freed", "read_freed_across_sort", "freed", 0],
  ["kmemcheck.h marks bytes", "read_marked_freed", "freed", 8],
])("%s", async (_behaviour, scenario, state, offset) => {
  const { reports } = await run(scenario);
  expect(reports).toMatchObject([{ state, userFunction: scenario, object: { offset } }]);
});

test("kmemcheck.h tells whether bytes are initialized", async () => {
  expect((await run("read_marked_freed")).output).toBe("1 0");
});

test.each([
  ["fail_assertion", /assertion failed: 1 \+ 1 == 3/],
  ["call_abort", /abort\(\)/],
  ["raise_unhandled", /signal 15 \(Terminated\)/],
  ["realloc_freed", /double free/],
  ["free_interior", /invalid free/],
])("%s ends in an oops that names the cause and the caller", async (scenario, message) => {
  expect(await run(scenario)).toMatchObject({
    outcome: "oops",
    failure: { function: scenario, message: expect.stringMatching(message) },
  });
});

test("a failed assertion prints glibc's line, after all earlier output", async () => {
  expect((await run("fail_assertion")).output).toMatch(
    /^unfinished line, misuse: misuse\.c:\d+: fail_assertion: Assertion `1 \+ 1 == 3' failed\.\n$/,
  );
});
