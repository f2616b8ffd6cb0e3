import { execFileSync } from "node:child_process";

/** Tests of the command line run the built program, so build it first. KMEMCHECK_FROM_SOURCE runs the source instead. */
export default function setup() {
  if (!process.env.KMEMCHECK_FROM_SOURCE) execFileSync("npm", ["run", "--silent", "build"], { stdio: "inherit" });
}
