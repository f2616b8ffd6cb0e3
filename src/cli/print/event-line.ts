import type { Names } from "../../events/describe/description.js";
import { familyOf } from "../../events/describe/type-list.js";
import { actorOf, narrate } from "../../events/describe.js";
import type { EventType, MachineEvent } from "../../events/event.js";
import { type Style, styled } from "./style.js";

const TYPE_WIDTH = 18;
const ACTOR_WIDTH = 22;

const STYLES: Readonly<Record<string, Style | null>> = {
  "cpu.step": null,
  "kmemcheck.report": "red",
  "kmemcheck.drop": "red",
  cpu: "yellow",
  kmemcheck: "magenta",
  shadow: "magenta",
  pte: "cyan",
  tlb: "cyan",
  console: "bold",
  kernel: "bold",
};

function styleOf(type: EventType): Style | null {
  return type in STYLES ? STYLES[type] : (STYLES[familyOf(type)] ?? "green");
}

/** A line of the trace: the event's number and type, who did it, and what. */
export function eventLine(index: number, event: MachineEvent, names: Names, lastIndex: number): string {
  const number = String(index).padStart(String(lastIndex).length);
  const type = styled(styleOf(event.type), event.type.padEnd(TYPE_WIDTH));
  return `${number} ${type} ${actorOf(event).padEnd(ACTOR_WIDTH)} ${narrate(event, names)}`;
}
