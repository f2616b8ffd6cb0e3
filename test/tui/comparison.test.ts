import { beforeAll, describe, expect, it } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { Driver, saveRun } from "./support/driver.js";

const scratch = scratchFolder();
const [good, stale, off] = ["good", "stale", "off"].map((name) => scratch.file(`${name}.kmc`));

beforeAll(async () => {
  await saveRun(good, "demo");
  await saveRun(stale, "demo", { mode: 1, inject: ["skip-flush"] });
  await saveRun(off, "demo", { mode: 0 });
});

function positions({ viewer: { scene } }: Driver) {
  return [scene.lead.position, scene.comparison?.other.position];
}

describe("two runs side by side", () => {
  it("open by name at the flush that one of them skips, with the stale entry highlighted", async () => {
    const driver = await Driver.open([good, stale]);
    expect(driver.event).toMatchObject({ type: "tlb.flush", by: "kmemcheck_hide_addr" });
    expect(driver.screen()).toMatch(/A {2}good\.kmc .* B {2}stale\.kmc/);
    expect(driver.screen()).toContain("this is the first divergence");
    expect(driver.marked("differs")).toContain("STALE");
  });

  it("jump to the next difference, a read that only one of them checks, and back", async () => {
    const driver = await Driver.open([good, stale]);
    const first = positions(driver);
    await driver.press("d");
    expect(driver.event.type).toBe("cpu.fault");
    await driver.press("D");
    expect(positions(driver)).toEqual(first);
  });

  it("stay on the same instruction while stepping, with one run waiting out the other's cycles", async () => {
    const driver = await Driver.open([good, off]);
    await driver.press("f");
    for (const key of [...Array(40).fill("right"), ...Array(40).fill("left")]) {
      await driver.press(key);
      const { run, position } = driver.viewer.scene.comparison?.other ?? expect.unreachable();
      expect(run.timeline.stateAt(position).cpu.rip).toBe(driver.viewer.moment.state.cpu.rip);
    }
  });

  it("say so when the run that follows passes over events of its own", async () => {
    const driver = await Driver.open([off, good]);
    await driver.answer("/", "movl $7");
    await driver.press("left", "left", "right");
    // Both fill the TLB before the write. Only one first has a fault, a check, a mark and the three events of a show.
    expect(driver.notice).toBe("good.kmc passed 6 events of its own. x lets it lead.");
  });

  it("let the other run lead, to reach a report that only it has", async () => {
    const driver = await Driver.open([stale, good]);
    await driver.press("c");
    expect(driver.notice).toBe("No later report.");
    await driver.press("x", "c");
    expect(driver.event.type).toBe("kmemcheck.report");
    expect(driver.screen()).toMatch(/ A {2}stale\.kmc .*►B {2}good\.kmc/);
  });

  it("did the same in modes 0 and 1 once the mechanism is ignored", async () => {
    const driver = await Driver.open([off, good]);
    await driver.answer("i", "mechanism");
    expect(driver.screen()).toContain("the runs did the same, ignoring mechanism");
  });
});
