/* Entry points that Linux 6.1's inline assembly calls with conventions of its own. */
#ifndef KERNEL_ENTRY_H
#define KERNEL_ENTRY_H

/* Defines a global function in assembly, in its own section so that the linker can leave it out. */
#define ASM_FUNCTION(name, body) ASM_FUNCTION_NAMED(#name, body)
#define ASM_FUNCTION_NAMED(name, body)                  \
	__asm__(".pushsection .text." name ", \"ax\"\n" \
		".globl " name "\n"                     \
		".type " name ", @function\n"           \
		name ": " body "\n"                     \
		".size " name ", . - " name "\n"        \
		".popsection")

/* Another name for `target`, which may be in another file. Neither is expanded if it is a macro of our headers. */
#define SAME_AS(name, target) ASM_FUNCTION_NAMED(#name, "jmp " #target)

/* The registers that a C function may change, in the order that they lie on the stack. */
struct registers {
	unsigned long ax, cx, dx, si, di, r8, r9, r10, r11;
};

/*
 * Defines `name` as a function that changes no register but those that `handler`, a `void (struct registers *)`,
 * changes in its argument.
 */
#define PRESERVING_FUNCTION(name, handler)                                           \
	ASM_FUNCTION(name, "push %r11; push %r10; push %r9; push %r8\n"              \
			   "push %rdi; push %rsi; push %rdx; push %rcx; push %rax\n" \
			   "mov %rsp, %rdi; call " #handler "\n"                     \
			   "pop %rax; pop %rcx; pop %rdx; pop %rsi; pop %rdi\n"      \
			   "pop %r8; pop %r9; pop %r10; pop %r11; ret")

/* A variable that modules reach through GS. Its symbol's value is an offset into the per-CPU area. */
#define __per_cpu_data(name) __attribute__((__section__(".data..percpu.." #name)))

#endif
