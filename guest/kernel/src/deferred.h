/*
 * Work that Linux would do in an interrupt or another task. The machine has neither, so it is done while the one task
 * sleeps, and after the module's init and exit.
 */
#ifndef KERNEL_DEFERRED_H
#define KERNEL_DEFERRED_H

#include <linux/types.h>

/* Does what is due, once: work that is queued meanwhile waits for the next call. Gives whether there was any. */
bool run_deferred(void);

bool run_timers(void);
bool run_tasklets(void);
bool run_work(void);
bool run_rcu_callbacks(void);

/* Jiffies until the first pending timer is due, or MAX_SCHEDULE_TIMEOUT. */
long time_to_next_timer(void);

/* Mutexes and rwsems. Work cannot wait for one, so it is not started of its own accord while any is held. */
extern unsigned int sleeping_locks_held;

/* Set by Linux 6.1's wait_event, whose next sleep then lasts only until some work has run. */
extern bool is_awaiting_event;

/* Ends the run, where Linux would wait for ever. */
__noreturn void deadlock(const char *waiting_for);

#endif
