import { expand, type Family } from "./forms.js";

/** RSI is seldom aligned, so most 16-byte forms fault with it. */
const SOURCE = "[%xmm1|(%r14)]";
const ANY_SOURCE = "[%xmm1|(%r14)|(%rsi)]";

const moves = expand(
  "mov[aps|apd|dqa|ups|upd|dqu|ss|sd|q] [%xmm9, %xmm0|(%r14), %xmm9|(%rsi), %xmm0|%xmm0, (%r14)|%xmm0, (%rsi)]",
  "{store} mov[aps|ss|sd|q] %xmm1, %xmm0",
  "mov[ntps|ntpd|ntdq] %xmm0, [(%r14)|(%rsi)]",
  "[lddqu|movntdqa] [(%r14)|(%rsi)], %xmm0",
  "mov[d %eax, %xmm0|d %xmm0, %eax|d (%rsi), %xmm0|d %xmm0, (%rsi)|q %rax, %xmm0|q %xmm9, %rax]",
  "mov[lps|lpd|hps|hpd] [(%rsi), %xmm0|%xmm0, (%rsi)]",
  "mov[lhps|hlps] [%xmm1|%xmm0], %xmm0",
  "[pmovmskb|movmskps|movmskpd] %xmm1, %eax",
  "maskmovdqu %xmm1, %xmm0",
  "stmxcsr (%rsi)",
  "and $0x6000, %eax; or [$0x1f80|$0x80001f80], %eax; mov %eax, (%rsi); ldmxcsr (%rsi)",
);

const shuffles = expand(
  `[punpckl|punpckh][bw|wd|dq|qdq] ${ANY_SOURCE}, %xmm0`,
  `unpck[l|h][ps|pd] ${ANY_SOURCE}, %xmm0`,
  `[pshufb|movddup|movsldup|movshdup|pblendvb|blendvps|blendvpd] ${SOURCE}, %xmm2`,
  `[pshufd|pshuflw|pshufhw|shufps|shufpd|pblendw|blendps|blendpd|insertps] [$0x1b|$0x72|$0xe5], ${SOURCE}, %xmm0`,
  `palignr [$0|$5|$16|$21|$40], ${SOURCE}, %xmm0`,
  "[pslldq|psrldq] [$0|$3|$8|$15|$16|$200], %xmm0",
  "pinsr[b|w|d] [$0|$3|$13], [%eax|(%rsi)], %xmm0",
  "[pextrb|pextrw|pextrd|extractps] [$0|$3|$13], %xmm0, [%eax|(%rsi)]",
  "pinsrq [$0|$1], [%rax|(%rsi)], %xmm0",
  "pextrq [$0|$1], %xmm0, [%rax|(%rsi)]",
);

const integers = expand(
  ...expand(
    "[pand|pandn|por|pxor|ptest|psadbw|phminposuw]",
    "[and|andn|or|xor][ps|pd]",
    "p[add|sub][b|w|d|q|sb|sw|usb|usw]",
    "ph[add|sub][w|d|sw]",
    "p[abs|sign][b|w|d]",
    "pavg[b|w]",
    "pm[ullw|ulld|ulhw|ulhuw|ulhrsw|uludq|uldq|addwd|addubsw]",
    "pcmp[eq|gt][b|w|d|q]",
    "p[min|max][s|u][b|w|d]",
    "pack[ss|us][wb|dw]",
    "pmov[s|z]x[bw|bd|bq|wd|wq|dq]",
  ).map((name) => `${name} ${SOURCE}, %xmm0`),
  "[pxor|pcmpeqd|psubb|ptest|paddd] [%xmm0|(%rsi)], %xmm0",
  `ps[llw|lld|llq|rlw|rld|rlq|raw|rad] [$0|$1|$15|$16|$31|$32|$63|$64|%xmm1|(%r14)], %xmm0`,
  "and $63, %eax; movd %eax, %xmm1; ps[llw|lld|llq|rlw|rld|rlq|raw|rad] %xmm1, %xmm0",
  "cvtsi2s[s|d][l %eax|q %rax|l (%rsi)|q (%rsi)], %xmm0",
  // Just above a tie between two singles, by less than a double can hold.
  "movabs $0x4000004000000001, %rax; cvtsi2ss %rax, %xmm0",
  `cvtdq2p[s|d] ${ANY_SOURCE}, %xmm0`,
);

function floats(own: string, other: string) {
  return expand(
    `[add|sub|mul|div|sqrt|min|max][s|p]${own} [%xmm1|%xmm0|%xmm9|(%r14)|(%rsi)], %xmm0`,
    `cmp[eq|lt|le|unord|neq|nlt|nle|ord][s|p]${own} ${SOURCE}, %xmm0`,
    `[comi|ucomi]s${own} [%xmm1|%xmm0|(%rsi)], %xmm0`,
    `[addsub|hadd|hsub]p${own} ${SOURCE}, %xmm0`,
    `round[s|p]${own} [$0|$1|$2|$3|$4|$9], ${SOURCE}, %xmm0`,
    `cvt[|t]s${own}2si [%xmm1|%xmm2|(%rsi)], [%eax|%rax]`,
    `cvt[|t]p${own}2dq ${ANY_SOURCE}, %xmm0`,
    `cvt[s${own}2s|p${own}2p]${other} ${ANY_SOURCE}, %xmm0`,
  );
}

const X87_OPERATION = "[add|sub|subr|mul|div|divr]";

/** Leaves out the bits of the status word that the CPU does not keep: the exceptions, and C1. */
const CONDITIONS = "fnstsw %ax; and $0x7d00, %ax";

const x87 = expand(
  "fld[t (%rsi)| %st(0)| %st(2)|z|1|pi|l2t|l2e|lg2|ln2]",
  "fst[|p][s (%rsi)|l (%rsi)| %st(0)| %st(1)| %st(5)]",
  "fstpt (%rsi)",
  "fist[s|l|ps|pl|pll|tps|tpl|tpll] (%rsi)",
  `f${X87_OPERATION}[ %st(1), %st| %st(2), %st| %st(0), %st| %st, %st(2)|p %st, %st(1)|p %st, %st(2)]`,
  `f[com|comp|ucom|ucomp][ %st(1)| %st(2)]; ${CONDITIONS}`,
  `f[compp|ucompp|tst]; ${CONDITIONS}`,
  "fxam; fnstsw (%rsi); andw $0x7d00, (%rsi)",
  "fld %st(0); fxam; fnstsw %ax; and $0x7f00, %ax",
  "f[comi|comip|ucomi|ucomip] [%st(1)|%st(2)], %st",
  "fcmov[b|nb|e|ne|be|nbe|u|nu] %st(2), %st",
  "f[abs|chs|sqrt|rndint|scale|xtract|incstp|decstp|nop|wait|nclex|ninit]",
  "f[xch|free|freep] [%st(1)|%st(2)]",
  "1: fprem[|1]; fnstsw %ax; test $4, %ah; jnz 1b; and $0x7f00, %ax",
  "ffree %st(1); [fadd %st(1), %st|fscale|fprem|fxch|fcmovb %st(1), %st]",
  "fnstcw (%rsi)",
  "or $0x3f, %eax; mov %ax, (%rsi); fldcw (%rsi); fnstcw (%rdi)",
);

function x87WithMemory(prefix: string, suffixes: string) {
  return expand(
    `${prefix}[ld|${X87_OPERATION.slice(1, -1)}]${suffixes} (%rsi)`,
    `${prefix}[com|comp]${suffixes} (%rsi); ${CONDITIONS}`,
  );
}

export const VECTOR_FAMILIES: readonly Family[] = [
  { name: "sse-moves", kind: "integer", sequences: moves },
  { name: "sse-shuffles", kind: "integer", sequences: shuffles },
  { name: "sse-integers", kind: "integer", sequences: integers },
  { name: "sse-singles", kind: "single", sequences: floats("s", "d") },
  { name: "sse-doubles", kind: "double", sequences: floats("d", "s") },
  { name: "x87", kind: "extended", sequences: x87 },
  { name: "x87-singles", kind: "single", sequences: x87WithMemory("f", "s") },
  { name: "x87-doubles", kind: "double", sequences: x87WithMemory("f", "l") },
  { name: "x87-integers", kind: "integer", sequences: [...x87WithMemory("fi", "[s|l]"), "fildll (%rsi)"] },
];
