import { PassThrough } from "node:stream";
import { describe, expect, it, vi } from "vitest";
import { listenToKeys } from "../../src/tui/terminal/keyboard.js";
import { Painter } from "../../src/tui/terminal/painter.js";

function keysFrom(...reads: (string | Buffer)[]) {
  const input = new PassThrough();
  const keys: string[] = [];
  listenToKeys(input, (key) => keys.push(key));
  for (const bytes of reads) input.emit("data", Buffer.from(bytes));
  return keys;
}

describe("the keyboard", () => {
  it("hands over each of a batch of held keys", () => {
    expect(keysFrom("ssS\x1b[C\x1b[C\x1b[Dg5\r")).toEqual(["s", "s", "S", "right", "right", "left", "g", "5", "enter"]);
  });

  it("joins an arrow or a character that is split between two reads", () => {
    expect(keysFrom("\x1b", "[C", Buffer.from([0xc3]), Buffer.from([0xa9]))).toEqual(["right", "é"]);
  });

  it.each([
    ["home", ["\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~"]],
    ["end", ["\x1b[F", "\x1bOF", "\x1b[4~", "\x1b[8~"]],
    ["right", ["\x1b[C", "\x1bOC"]],
    ["backspace", ["\x7f", "\b"]],
    ["enter", ["\r", "\n"]],
    ["shift-tab", ["\x1b[Z"]],
    ["ctrl-c", ["\x03"]],
  ])("knows %s as xterm, tmux and rxvt send it", (key, sequences) => {
    for (const sequence of sequences) expect(keysFrom(sequence)).toEqual([key]);
  });

  it("keeps Escape apart from the key that follows it at once", () => {
    expect(keysFrom("\x1bq\x1b\x1b[C\x1b\r\x1b\x03")).toEqual([
      "escape",
      "q",
      "escape",
      "right",
      "escape",
      "enter",
      "escape",
      "ctrl-c",
    ]);
  });

  it("gives a lone Escape once nothing more comes", async () => {
    const keys = keysFrom("\x1b");
    await vi.waitFor(() => expect(keys).toEqual(["escape"]), { timeout: 30_000 });
  });
});

describe("the painter", () => {
  function painted(act: (painter: Painter) => void) {
    const writes: string[] = [];
    act(new Painter({ size: () => ({ columns: 80, rows: 24 }), write: (text) => writes.push(text) }));
    return writes;
  }

  it("rewrites only the rows that changed, and never clears the screen for that", () => {
    const writes = painted((painter) => {
      for (const frame of ["one\ntwo", "one\n2", "one\n2"]) painter.write(frame);
    });
    expect(writes.slice(1)).toEqual(["\x1b[?2026h\x1b[2;1H\x1b[K2\x1b[?2026l"]);
  });

  it("starts from a blank screen after a resize", () => {
    const [first, second] = painted((painter) => {
      painter.write("one");
      painter.forget();
      painter.write("one");
    });
    expect(second).toBe(first);
    expect(second).toContain("\x1b[2J");
  });
});
