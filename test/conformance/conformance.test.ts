import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../src/program/package-root.js";
import { kmemcheck } from "../support/cli.js";
import { parseConsole } from "./check.mjs";

const runs = JSON.parse(readFileSync(packagePath("test/conformance/expected.json"), "utf8"));

describe("the command line prints what Linux 4.14.5 printed", () => {
  for (const { case: name, options, anyFunction, reports, lost, output } of runs) {
    it(`${name} ${options.join(" ")}`, () => {
      const { status, stdout } = kmemcheck(["run", packagePath("test/conformance/cases", `${name}.c`), ...options]);
      const wanted = reports.map((report) => (anyFunction ? { ...report, function: expect.any(String) } : report));
      expect(parseConsole(stdout)).toEqual({ reports: wanted, lost, output });
      expect(status).toBe(reports.length > 0 ? 1 : 0);
    });
  }
});
