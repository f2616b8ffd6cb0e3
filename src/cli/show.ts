import { parseAddressArgument } from "../inspect/address-argument.js";
import { ProgramView } from "../inspect/program-view.js";
import { parsePosition } from "../timeline/position.js";
import { withRun } from "./open-run.js";
import { printJson } from "./output.js";
import { printLines } from "./print/lines.js";
import { momentAt } from "./print/moment.js";
import { momentJson } from "./print/moment-json.js";
import { momentLines } from "./print/moment-text.js";

export interface ShowFlags {
  readonly at?: string;
  readonly address?: string;
  readonly json?: boolean;
}

/** `kmemcheck show`: the machine at one position. */
export function show(file: string, { at = "end", address, json }: ShowFlags): Promise<number> {
  return withRun(file, async (timeline) => {
    const program = new ProgramView(timeline.image);
    const pinned = address === undefined ? null : parseAddressArgument(address, program.symbols);
    const moment = momentAt(timeline, program, parsePosition(at, timeline), pinned);
    if (json) printJson(momentJson(moment));
    else await printLines(momentLines(moment));
    return 0;
  });
}
