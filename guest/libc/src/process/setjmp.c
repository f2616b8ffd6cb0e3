/*
 * A jmp_buf holds the registers that a call preserves, the stack pointer and the address to resume at. No signal
 * is ever blocked, so the variants that save the mask are the same code.
 */
#define ENTRY(name) ".globl " #name "\n.type " #name ", @function\n" #name ":\n"

__asm__(".pushsection .text.setjmp,\"ax\"\n"
	ENTRY(setjmp) ENTRY(_setjmp) ENTRY(sigsetjmp) ENTRY(__sigsetjmp)
	"	mov %rbx, 0(%rdi)\n"
	"	mov %rbp, 8(%rdi)\n"
	"	mov %r12, 16(%rdi)\n"
	"	mov %r13, 24(%rdi)\n"
	"	mov %r14, 32(%rdi)\n"
	"	mov %r15, 40(%rdi)\n"
	"	mov %rsp, 48(%rdi)\n"
	"	mov (%rsp), %rax\n"
	"	mov %rax, 56(%rdi)\n"
	"	xor %eax, %eax\n"
	"	ret\n"
	".size setjmp, . - setjmp\n"
	".popsection");

/* It leaves by setjmp's own return, because the machine unwinds its record of the call stack at a ret. */
__asm__(".pushsection .text.longjmp,\"ax\"\n"
	ENTRY(longjmp) ENTRY(_longjmp) ENTRY(siglongjmp) ENTRY(__longjmp_chk)
	"	mov 0(%rdi), %rbx\n"
	"	mov 8(%rdi), %rbp\n"
	"	mov 16(%rdi), %r12\n"
	"	mov 24(%rdi), %r13\n"
	"	mov 32(%rdi), %r14\n"
	"	mov 40(%rdi), %r15\n"
	"	mov 56(%rdi), %rdx\n"
	"	mov 48(%rdi), %rsp\n"
	"	mov %rdx, (%rsp)\n"
	"	mov $1, %eax\n"
	"	test %esi, %esi\n"
	"	cmovnz %esi, %eax\n"
	"	ret\n"
	".size longjmp, . - longjmp\n"
	".popsection");
