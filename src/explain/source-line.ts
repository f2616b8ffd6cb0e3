/** Longer lines are made by programs, and are cut before they are searched or shown. */
export const MAX_LINE_LENGTH = 400;

/** A variable or a call, and what is applied to it: `p->items[i].next` is `p` with `items`, `[]` and `next`. */
export interface AccessPath {
  readonly root: string;
  readonly steps: readonly string[];
}

export const INDEX_STEP = "[]";

const LITERAL_OR_COMMENT = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*.*?(?:\*\/|$)|\/\/.*/g;
const INDEX = String.raw`\[(?:[^[\]]|\[[^[\]]*\])*\]`;
const CALL = String.raw`\s*\((?:[^()]|\([^()]*\))*\)`;
const STEPS = String.raw`(?:\s*(?:->|\.)\s*\w+|\s*${INDEX})*`;
const ROOT = String.raw`(?<![\w.]|->)[A-Za-z_]\w*`;
/** The steps are only looked at, so that the paths inside an index are found too. */
const PATH = new RegExp(`(${ROOT})(?=(?:${CALL})?(${STEPS}))`, "g");
const STEP = new RegExp(String.raw`\w+|${INDEX}`, "g");
const ALLOCATION = new RegExp(
  String.raw`(${ROOT})(${STEPS})\s*=\s*(?:\([^()]*\)\s*)?\w*(?:alloc|memdup)\w*\s*\(`,
  "gi",
);
const CAST = /\(\s*(?:const\s+)?(?:(?:struct|union)\s+)?(\w+)\s*(?:const\s*)?\*\s*\)\s*(\w+)\s*\)/g;
const PRODUCT = /calloc|_array|reallocarray|\*\s*sizeof|sizeof\s*(?:\([^()]*\)|\*?\s*\w+)\s*\*/;
const SUM = /\+\s*sizeof|sizeof\s*(?:\([^()]*\)|\*?\s*\w+)\s*\+/;

function pathOf([, root, steps]: RegExpMatchArray): AccessPath {
  return { root, steps: (steps.match(STEP) ?? []).map((step) => (step.startsWith("[") ? INDEX_STEP : step)) };
}

/** What a line of C mentions. This is no parse: it only decides between answers that DWARF allows. */
export class SourceLine {
  readonly words: ReadonlySet<string>;
  /** The words that follow `.` or `->`. */
  readonly members: ReadonlySet<string>;
  readonly paths: readonly AccessPath[];
  /** The names that are used as arrays. */
  readonly indexed: ReadonlySet<string>;
  /** The members that stand before an `=`. */
  readonly assigned: ReadonlySet<string>;
  /** For each `((struct tag *)variable)`, the variable and the tag or typedef. */
  readonly casts: readonly (readonly [variable: string, type: string])[];
  /** What receives the result, if the line has one allocation. */
  readonly allocationTarget: AccessPath | null;
  /** Whether it allocates several of one thing, rather than a header and a payload. */
  readonly allocatesArray: boolean;

  constructor(text: string) {
    const code = text.slice(0, MAX_LINE_LENGTH).replace(LITERAL_OR_COMMENT, " ");
    this.words = new Set(code.match(/[A-Za-z_]\w*/g));
    this.members = new Set(Array.from(code.matchAll(/(?:->|\.)\s*(\w+)/g), (match) => match[1]));
    this.paths = Array.from(code.matchAll(PATH), pathOf);
    this.indexed = new Set(code.match(/\b\w+(?=\s*\[)/g));
    this.assigned = new Set(Array.from(code.matchAll(/(?:->|\.)\s*(\w+)\s*=(?!=)/g), (match) => match[1]));
    this.casts = Array.from(code.matchAll(CAST), (match) => [match[2], match[1]]);
    const allocations = Array.from(code.matchAll(ALLOCATION), pathOf);
    this.allocationTarget = allocations.length === 1 ? allocations[0] : null;
    this.allocatesArray = PRODUCT.test(code) && !SUM.test(code);
  }
}
