import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { consoleText } from "../../src/reducers/kernel.js";
import { openSnapshot } from "../../src/timeline/timeline.js";
import { digestEvents, fingerprint } from "./runs.js";

const path = fileURLToPath(new URL("fixtures/version-1", import.meta.url));

describe("a version 1 snapshot", () => {
  it("still gives the events, the state and the summary that its machine had", () => {
    const timeline = openSnapshot(`${path}.kmc`);
    const cursor = timeline.cursor();
    expect({
      length: timeline.length,
      events: digestEvents(Array.from({ length: timeline.length }, () => cursor.read())),
      lastState: fingerprint(timeline.stateAt(timeline.length)),
      summary: fingerprint(timeline.summary),
      options: fingerprint(timeline.options),
    }).toEqual(JSON.parse(readFileSync(`${path}.json`, "utf8")));
  });

  it("opens whole, with its source and its console", () => {
    const timeline = openSnapshot(`${path}.kmc`);
    timeline.checkIntegrity();
    expect(timeline.image.sources.find(({ name }) => name === "tour.c")?.text).toContain("module_init(tour_init);");
    expect(timeline.summary.reports.map(({ state }) => state)).toEqual(["uninitialized", "freed"]);
    expect(consoleText(timeline.stateAt(timeline.length).console)).toContain("the tour is over\n");
  });
});
