/* The one task, which is loading the module. When it sleeps, deferred work runs. */
#ifndef _LINUX_SCHED_H
#define _LINUX_SCHED_H

#include <linux/jiffies.h>
#include <linux/percpu.h>

#define TASK_COMM_LEN 16
#define TASK_RUNNING 0
#define TASK_INTERRUPTIBLE 1
#define TASK_UNINTERRUPTIBLE 2
#define MAX_SCHEDULE_TIMEOUT LONG_MAX

struct task_struct {
	long state;
	pid_t pid, tgid;
	char comm[TASK_COMM_LEN];
};

extern struct task_struct *current_task;
static __always_inline struct task_struct *get_current(void) { return current_task; }
#define current get_current()

#define task_pid_nr(task) ((task)->pid)
#define set_current_state(value) ((void)(current->state = (value)))
#define __set_current_state set_current_state
#define signal_pending(task) ((void)(task), 0)
#define need_resched() false

void schedule(void);
int _cond_resched(void);
long schedule_timeout(long timeout);
#define cond_resched() _cond_resched()
#define yield() schedule()
#define schedule_timeout_interruptible schedule_timeout
#define schedule_timeout_uninterruptible schedule_timeout

#endif
