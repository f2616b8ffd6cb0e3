import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { record } from "../../src/run/record.js";
import { Run } from "../../src/run/run.js";
import { Recorder } from "../../src/timeline/recorder.js";
import { kmemcheck } from "../support/cli.js";
import { indexOf, recordedRuns } from "../support/recorded-runs.js";

const runs = recordedRuns();
const timeline = await runs.example("demo");
const demo = await runs.saved(timeline);

/** A well-formed recording of the demo that tells a lie. */
async function forged({ event: changeEvent = (event) => event, summary: changeSummary = (summary) => summary }) {
  const { image, options } = timeline;
  const run = new Run(image, options);
  const recorder = new Recorder({ image, options });
  run.events.subscribe((event) => recorder.append(changeEvent(event), run.state));
  return runs.saved(recorder.finish(changeSummary(await run.complete())));
}

describe("kmemcheck verify", () => {
  it("passes a true recording", () => {
    const { status, stdout } = kmemcheck(["verify", demo, "--json"]);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { same: true, compared: timeline.length, mismatch: null }]);
  });

  it("names the first event that a new run does not repeat", async () => {
    const file = await forged({
      event: (event) => (event.type === "kmemcheck.selftest" ? { ...event, encodings: 12 } : event),
    });
    const { status, stdout } = kmemcheck(["verify", file]);
    expect(status).toBe(1);
    expect(stdout).toContain(`differs at event ${indexOf(timeline, "kmemcheck.selftest")}`);
    expect(stdout).toMatch(/recorded .*12 of 12.*\n.*new run .*11 of 11/);
  });

  it("notices a report that was left out of the summary", async () => {
    const file = await forged({ summary: (summary) => ({ ...summary, reports: [] }) });
    expect(kmemcheck(["verify", file])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("explains them differently"),
    });
  });

  it("compares an interrupted run as far as it got", async () => {
    const { image, options } = await runs.source("int main(void) { for (;;); }", { maxSteps: 1 });
    const endless = new Run(image, { ...options, maxSteps: 1e12 });
    const file = await runs.saved(record(endless, { signal: AbortSignal.abort() }));
    expect(kmemcheck(["verify", file])).toMatchObject({ status: 0, stdout: expect.stringContaining("interrupted") });
  });

  it("refuses an altered file", () => {
    const bytes = readFileSync(demo);
    bytes[bytes.length >> 1] ^= 1;
    const file = runs.scratch.write("altered.kmc", bytes);
    expect(kmemcheck(["verify", file])).toMatchObject({ status: 2, stderr: expect.stringContaining("is damaged") });
  });
});
