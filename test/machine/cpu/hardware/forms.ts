import type { OperandKind } from "./inputs.js";

export interface Family {
  readonly name: string;
  readonly kind: OperandKind;
  /** In AT&T syntax. inputs.ts says what the registers hold. */
  readonly sequences: readonly string[];
}

/** Expands `[a|b]` as a shell expands braces. Square brackets do not nest. */
export function expand(...patterns: string[]): string[] {
  return patterns.flatMap((pattern) => {
    const choice = /\[(.*?)\]/.exec(pattern);
    return choice ? expand(...choice[1].split("|").map((each) => pattern.replace(choice[0], () => each))) : [pattern];
  });
}

const REGISTERS = {
  b: { A: "%al", B: "%bl", D: "%dl", R: "%r9b" },
  w: { A: "%ax", B: "%bx", D: "%dx", R: "%r9w" },
  l: { A: "%eax", B: "%ebx", D: "%edx", R: "%r9d" },
  q: { A: "%rax", B: "%rbx", D: "%rdx", R: "%r9" },
};

const IMMEDIATES = { b: "$-0x80", w: "$-0x7ffe", l: "$-0x7ffffffe", q: "$-0x7ffffffe" };

/** Expands the patterns at each size: `#` is its suffix, A, B, D and R are registers, and I is a wide immediate. */
export function sized(sizes: string, ...patterns: string[]) {
  return ([...sizes] as (keyof typeof REGISTERS)[]).flatMap((size) => {
    const words: Record<string, string> = { ...REGISTERS[size], "#": size, I: IMMEDIATES[size] };
    return expand(...patterns).map((pattern) => pattern.replace(/[#ABDRI]/g, (letter) => words[letter]));
  });
}
