import type { RunFlags } from "./flags.js";

function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flagWords(flags: RunFlags): string[] {
  const values: [string, readonly unknown[]][] = [
    ["--mode", [flags.mode]],
    ["--cmdline", [flags.cmdline]],
    ["--config", Object.entries(flags.config ?? {}).map((pair) => pair.join("="))],
    ["--inject", flags.inject ?? []],
    ["--rmw-fault", [flags.rmwFault]],
    ["--max-steps", [flags.maxSteps]],
    ["--stdin", [flags.stdin]],
    ["--param", flags.param ?? []],
    ["-D", flags.define ?? []],
    ["-I", flags.include ?? []],
    ["-O", [flags.optimize]],
    ["--cc", [flags.cc]],
  ];
  return values.flatMap(([name, list]) => list.flatMap((value) => (value === undefined ? [] : [name, String(value)])));
}

/** The shell command that opens the debugger on the same run, at a position such as `report:2`. */
export function debugCommand(files: readonly string[], flags: RunFlags, at: string): string {
  const program = [...files, ...flagWords(flags), "--at", at, ...(flags.args.length > 0 ? ["--", ...flags.args] : [])];
  return ["kmemcheck", "debug", ...(flags.save === undefined ? program : [flags.save, "--at", at])]
    .map(quote)
    .join(" ");
}
