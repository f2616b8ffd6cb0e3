import { styleText } from "node:util";

export type Style = "bold" | "dim" | "inverse" | "red" | "green" | "yellow" | "blue" | "magenta" | "cyan";

const COLOURED = Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb";

/** Colour is only ever an addition: the text says everything without it. */
export function styled(style: Style | null, text: string): string {
  return COLOURED && style !== null ? styleText(style, text, { validateStream: false }) : text;
}
