/* Tasklets, which run when the task sleeps. The machine has no interrupt lines. */
#ifndef _LINUX_INTERRUPT_H
#define _LINUX_INTERRUPT_H

#include <linux/irqflags.h>
#include <linux/preempt.h>
#include <linux/workqueue.h>

#define TASKLET_STATE_SCHED 0

/* Laid out as in Linux 6.1. The function takes the tasklet after tasklet_setup, and `data` after tasklet_init. */
struct tasklet_struct {
	struct tasklet_struct *next;
	unsigned long state;
	/* How many times it is disabled. */
	atomic_t count;
	bool use_callback;
	union {
		void (*func)(unsigned long data);
		void (*callback)(struct tasklet_struct *tasklet);
	};
	unsigned long data;
};

#define DECLARE_TASKLET(name, function, argument) \
	struct tasklet_struct name = { .func = (function), .data = (argument) }
#define from_tasklet(object, tasklet, member) container_of(tasklet, typeof(*(object)), member)

void tasklet_init(struct tasklet_struct *tasklet, void (*function)(unsigned long data), unsigned long data);
void tasklet_setup(struct tasklet_struct *tasklet, void (*callback)(struct tasklet_struct *tasklet));
void __tasklet_schedule(struct tasklet_struct *tasklet);
/* Waits until the tasklet has run, if it is scheduled. */
void tasklet_kill(struct tasklet_struct *tasklet);

static __always_inline void tasklet_schedule(struct tasklet_struct *tasklet)
{
	if (!test_and_set_bit(TASKLET_STATE_SCHED, &tasklet->state))
		__tasklet_schedule(tasklet);
}

#define tasklet_hi_schedule tasklet_schedule
#define tasklet_disable(tasklet) atomic_inc(&(tasklet)->count)
#define tasklet_enable(tasklet) atomic_dec(&(tasklet)->count)

#endif
