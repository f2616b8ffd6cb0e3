/*
 * What kbuild's compiler flags and Linux 6.1's inline code expect of the CPU's side of the kernel. Linux patches many
 * of these calls away when it loads a module. Here the module runs as it was built.
 */
#ifdef SIM_LINUX_6_1
#include "../oops.h"
#include "entry.h"
#include <asm/fixmap.h>

ASM_FUNCTION(__fentry__, "ret");
ASM_FUNCTION(__x86_return_thunk, "ret");

#define INDIRECT_THUNK(register) ASM_FUNCTION(__x86_indirect_thunk_##register, "jmp *%" #register)
INDIRECT_THUNK(rax);
INDIRECT_THUNK(rbx);
INDIRECT_THUNK(rcx);
INDIRECT_THUNK(rdx);
INDIRECT_THUNK(rsi);
INDIRECT_THUNK(rdi);
INDIRECT_THUNK(rbp);
INDIRECT_THUNK(r8);
INDIRECT_THUNK(r9);
INDIRECT_THUNK(r10);
INDIRECT_THUNK(r11);
INDIRECT_THUNK(r12);
INDIRECT_THUNK(r13);
INDIRECT_THUNK(r14);
INDIRECT_THUNK(r15);

/* The start of the per-CPU area, which puts the stack protector's canary at %gs:0x28. */
__per_cpu_data(first) struct {
	char unused[0x28];
	unsigned long stack_canary;
} fixed_percpu_data = { .stack_canary = 0x6b63656863656d00 };

void __stack_chk_fail(void)
{
	panic("stack-protector: Kernel stack is corrupted");
}

ASM_FUNCTION(native_save_fl, "pushfq; pop %rax; ret");
ASM_FUNCTION(native_irq_disable, "cli; ret");
ASM_FUNCTION(native_irq_enable, "sti; ret");
void native_save_fl(void), native_irq_disable(void), native_irq_enable(void);

static void unsupported_operation(void)
{
	oops("BUG: unsupported paravirt operation (control registers, MSRs, cpuid and page tables are not offered)");
}

/* The operations that a hypervisor could replace, by their byte offsets. */
#define PV_SLOT(offset) ((offset) / sizeof(void *))
void *const pv_ops[PV_SLOT(672)] = {
	[0 ... PV_SLOT(672) - 1] = unsupported_operation,
	[PV_SLOT(240)] = native_save_fl,
	[PV_SLOT(248)] = native_irq_disable,
	[PV_SLOT(256)] = native_irq_enable,
	[PV_SLOT(624)] = __set_fixmap,
};

/* No optional feature is set, so code that tests for one takes its plain path. */
const char boot_cpu_data[288];

static __used void count_bits_32(struct registers *r)
{
	r->ax = hweight32(r->di);
}

static __used void count_bits_64(struct registers *r)
{
	r->ax = hweight64(r->di);
}

PRESERVING_FUNCTION(__sw_hweight32, count_bits_32);
PRESERVING_FUNCTION(__sw_hweight64, count_bits_64);
#endif
