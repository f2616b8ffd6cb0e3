import { type CompileOptions, loadProgram } from "../../src/program/load.js";
import { Run } from "../../src/run/run.js";
import { type RunSettings, resolveSettings } from "../../src/run/settings.js";

/** Runs a program in this process with kmemcheck on, and returns its summary. */
export async function runFiles(files: readonly string[], options: CompileOptions = {}, settings: RunSettings = {}) {
  const { image } = await loadProgram(files, options);
  return new Run(image, resolveSettings({ mode: 1, ...settings })).complete();
}
