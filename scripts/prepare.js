// Builds the package when npm installs it from a checkout or a git URL.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function npm(...args) {
  const local = ["--global=false", "--location=project", "--prefix", root];
  execFileSync(process.execPath, [process.env.npm_execpath, ...args, ...local], { cwd: root, stdio: "inherit" });
}

// For a global install, npm runs this without having installed the tools that it needs.
if (!existsSync(join(root, "node_modules/rolldown"))) npm("ci", "--include=dev", "--ignore-scripts", "--no-audit");
npm("run", "--silent", "build");
