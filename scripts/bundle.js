// Bundles the command line and the library into dist/. A bundle starts several times sooner than loose modules.
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const shared = { absWorkingDir: root, bundle: true, platform: "node", target: "node20", format: "esm" };

for (const folder of ["cli", "library"]) rmSync(`${root}/dist/${folder}`, { recursive: true, force: true });

await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/cli",
  // Each command is a chunk of its own, so that `run` never loads Ink.
  splitting: true,
  // RxJS's default build is ES5, whose emulated classes and iterators slow the stream down.
  alias: { rxjs: "./node_modules/rxjs/dist/esm/index.js" },
  external: ["iced-x86", "msgpackr-extract", "react-devtools-core"],
  define: { "process.env.NODE_ENV": '"production"' },
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});

await build({
  ...shared,
  entryPoints: ["src/index.ts"],
  outdir: "dist/library",
  splitting: true,
  packages: "external",
});
