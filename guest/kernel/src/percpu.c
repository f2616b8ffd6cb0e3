/* The one CPU's data, for modules that use our headers. Those of Linux 6.1 reach theirs through GS instead. */
#ifndef SIM_LINUX_6_1
#include <linux/sched.h>
#include <linux/slab.h>

static struct task_struct insmod = { .pid = 1, .tgid = 1, .comm = "insmod" };
struct task_struct *current_task = &insmod;

void __percpu *__alloc_percpu(size_t size, size_t align)
{
	return kzalloc(size, GFP_KERNEL);
}

void free_percpu(void __percpu *pointer)
{
	kfree(pointer);
}
#endif
