import { freeze } from "immer";
import { decodeUtf8 } from "../../src/events/text.js";
import { loadProgram } from "../../src/program/load.js";
import { consoleText } from "../../src/reducers/kernel.js";
import { Run } from "../../src/run/run.js";
import { resolveSettings } from "../../src/run/settings.js";
import { parseConsole } from "../conformance/check.mjs";
import { scratchFolder } from "./cli.js";

/** Runs an image to its end, in mode 1 unless told otherwise. Each event is frozen, then given to `watch`. */
export function runImage(image, settings = {}, watch = (_event, _state) => {}) {
  const run = new Run(image, resolveSettings({ mode: 1, ...settings }));
  const events = [];
  // RxJS would catch a failed assertion inside a subscriber, so it is kept and thrown here.
  let failure = null;
  run.events.subscribe((event) => {
    events.push(freeze(event, true));
    try {
      watch(event, run.state);
    } catch (error) {
      failure ??= error;
    }
  });
  while (run.advance(1 << 20));
  if (failure) throw failure;
  const text = decodeUtf8(consoleText(run.state.console));
  return { events, state: run.state, text, summary: run.summary(), ...parseConsole(text) };
}

const MODULE_HEADERS = "gfp io ioport irqflags kmemcheck mm mman module slab string vmalloc".split(" ");

/** Builds small programs in a scratch folder. Call it at the top level. */
export function programs() {
  const scratch = scratchFolder();
  let count = 0;
  const build = async (source, options = {}) =>
    (await loadProgram([scratch.write(`case${++count}.c`, source)], options)).image;
  return {
    build,
    /** A module whose init runs `body`. `sink` keeps a read alive. */
    module: (body, before = "") =>
      build(`${MODULE_HEADERS.map((name) => `#include <linux/${name}.h>`).join("\n")}
static volatile u64 sink;
${before}
static noinline void scenario(void) { ${body} }
static int start(void) { scenario(); return 0; }
module_init(start);
MODULE_LICENSE("GPL");
`),
    /** Ordinary C whose `main` runs `body`. */
    main: (body, before = "") =>
      build(
        `#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n${before}\nint main(void) { ${body}\nreturn 0; }\n`,
      ),
  };
}
