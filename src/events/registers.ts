/**
 * The register file is a row of 64-bit slots. The general registers have the processor's own numbers, and an XMM
 * register takes two slots, low half first.
 */
export const RAX = 0;
export const RCX = 1;
export const RDX = 2;
export const RBX = 3;
export const RSP = 4;
export const RBP = 5;
export const RSI = 6;
export const RDI = 7;
export const R8 = 8;
export const XMM0 = 16;
export const MXCSR = 48;
export const FS_BASE = 49;
export const GS_BASE = 50;
/** The x87 control word in bits 0-15, its status word in 16-31, and one bit for each register in use from 32. */
export const X87_STATE = 51;
/** The eight physical x87 registers take two slots each: the significand, then sign and exponent. */
export const X87_R0 = 52;
export const REGISTER_SLOTS = 68;
export const NO_REGISTER = -1;

export const GENERAL_REGISTERS: readonly string[] =
  "rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13 r14 r15".split(" ");

export function registerName(slot: number): string {
  if (slot < XMM0) return GENERAL_REGISTERS[slot];
  if (slot < MXCSR) return `xmm${(slot - XMM0) >> 1}.${slot & 1 ? "high" : "low"}`;
  if (slot < X87_R0) return ["mxcsr", "fs_base", "gs_base", "x87"][slot - MXCSR];
  return `fp${(slot - X87_R0) >> 1}.${slot & 1 ? "exponent" : "significand"}`;
}

export const CF = 0x001;
/** Bit 1 of the flags always reads as set. */
export const FIXED_FLAG = 0x002;
export const PF = 0x004;
export const AF = 0x010;
export const ZF = 0x040;
export const SF = 0x080;
export const TF = 0x100;
export const IF = 0x200;
export const DF = 0x400;
export const OF = 0x800;
export const VM = 0x20000;
export const STATUS_FLAGS = CF | PF | AF | ZF | SF | OF;

export const KERNEL_CS = 0x10;
