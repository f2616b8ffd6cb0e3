/*
 * Runs instruction sequences on this processor. Standard input has the number of sequences and of states, the
 * sequences, then the states. Standard output gets the state after each sequence on each state. layout.ts has the
 * same constants.
 */
#define _GNU_SOURCE
#include <asm/prctl.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

#define DATA 0x10000000UL
#define CODE 0x10002000UL
#define SEQUENCE_SIZE 64
#define WINDOW_SIZE 192
#define WINDOW ((void *)(DATA + 4096 - WINDOW_SIZE / 2))
#define NO_FAULT 255

struct state {
	uint8_t fxsave[512];
	uint64_t registers[16];
	uint64_t flags;
	uint64_t fault;
	uint8_t window[WINDOW_SIZE];
} __attribute__((aligned(16)));

struct state state;
uint64_t entry, host_stack;

void enter_sequence(void);
void leave_sequence(void);

#define REGISTERS "rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15"

__asm__(".text\n"
	"enter_sequence:\n"
	"	.irp r, rbx, rbp, r12, r13, r14, r15; push %\\r; .endr\n"
	"	mov %rsp, host_stack(%rip)\n"
	"	fxrstor state(%rip)\n"
	"	push state+640(%rip); popf\n"
	"	.set at, 512\n"
	"	.irp r, " REGISTERS "; mov state+at(%rip), %\\r; .set at, at + 8; .endr\n"
	"	jmp *entry(%rip)\n"
	"leave_sequence:\n"
	"	.set at, 512\n"
	"	.irp r, " REGISTERS "; mov %\\r, state+at(%rip); .set at, at + 8; .endr\n"
	"	mov host_stack(%rip), %rsp\n"
	"	pushf; pop state+640(%rip)\n"
	"	fxsave state(%rip)\n"
	"	cld; fninit\n"
	"	.irp r, r15, r14, r13, r12, rbp, rbx; pop %\\r; .endr\n"
	"	ret\n");

/* A fault ends the sequence, with the registers as the faulting instruction left them. */
static void on_fault(int number, siginfo_t *info, void *context)
{
	greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;

	state.fault = registers[REG_TRAPNO];
	registers[REG_RIP] = (greg_t)leave_sequence;
}

static void require(int succeeded, const char *what)
{
	if (!succeeded) {
		perror(what);
		exit(1);
	}
}

static void catch_faults(void)
{
	static char stack[1 << 16];
	struct sigaction action = { .sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK };

	require(!sigaltstack(&(stack_t){ .ss_sp = stack, .ss_size = sizeof stack }, NULL), "sigaltstack");
	sigaction(SIGFPE, &action, NULL);
	sigaction(SIGSEGV, &action, NULL);
	sigaction(SIGILL, &action, NULL);
}

int main(void)
{
	uint32_t counts[2];

	require(fread(counts, sizeof counts, 1, stdin), "counts");
	size_t size = CODE - DATA + counts[0] * SEQUENCE_SIZE;
	struct state *inputs = calloc(counts[1], sizeof state);
	int rights = PROT_READ | PROT_WRITE | PROT_EXEC;

	require(mmap((void *)DATA, size, rights, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED, "mmap");
	require(fread((void *)CODE, SEQUENCE_SIZE, counts[0], stdin) == counts[0], "sequences");
	require(fread(inputs, sizeof state, counts[1], stdin) == counts[1], "states");
	require(!syscall(SYS_arch_prctl, ARCH_SET_GS, DATA), "arch_prctl");
	catch_faults();
	/* Each sequence ends with a jump through this word. */
	*(void (**)(void))DATA = leave_sequence;

	for (entry = CODE; entry < DATA + size; entry += SEQUENCE_SIZE) {
		for (uint32_t i = 0; i < counts[1]; i++) {
			state = inputs[i];
			state.fault = NO_FAULT;
			memcpy(WINDOW, state.window, WINDOW_SIZE);
			enter_sequence();
			memcpy(state.window, WINDOW, WINDOW_SIZE);
			fwrite(&state, sizeof state, 1, stdout);
		}
	}
	return 0;
}
