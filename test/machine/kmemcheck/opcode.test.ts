import { describe, expect, it } from "vitest";
import { accessSize } from "../../../src/machine/kmemcheck/opcode.js";

describe("the crude size decoder", () => {
  it.each([
    ["movb (%rdi), %al", "8a07", 1],
    ["movw (%rdi), %ax", "668b07", 2],
    ["movl (%rdi), %eax", "8b07", 4],
    ["movq (%rdi), %rax", "488b07", 8],
    ["movl (%r8), %eax", "418b00", 4],
    ["lock addw $1, %gs:(%rdi)", "f06566830701", 2],
    ["movzwl (%rdi), %eax", "0fb707", 2],
    ["movsbq (%rdi), %rax", "480fbe07", 1],
    ["movslq (%rdi), %rax", "486307", 4],
    ["imulq (%rdi), %rax", "480faf07", 8],
    ["cmovel (%rdi), %eax, wrongly", "0f4407", 1],
    ["pushq (%rdi), wrongly", "ff37", 4],
    ["setne (%rdi), wrongly", "0f9507", 4],
  ])("sizes %s", (_, hex, size) => {
    expect(accessSize(Buffer.from(hex, "hex"))).toBe(size);
  });
});
