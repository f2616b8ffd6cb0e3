/* Wait queues. The one task polls its condition while deferred work runs, so there is never anyone to wake. */
#ifndef _LINUX_WAIT_H
#define _LINUX_WAIT_H

#include <linux/list.h>
#include <linux/sched.h>
#include <linux/spinlock.h>

typedef struct wait_queue_head {
	spinlock_t lock;
	struct list_head head;
} wait_queue_head_t;

#define __WAIT_QUEUE_HEAD_INITIALIZER(name) { .head = LIST_HEAD_INIT((name).head) }
#define DECLARE_WAIT_QUEUE_HEAD(name) wait_queue_head_t name = __WAIT_QUEUE_HEAD_INITIALIZER(name)

static __always_inline void init_waitqueue_head(wait_queue_head_t *queue)
{
	spin_lock_init(&queue->lock);
	INIT_LIST_HEAD(&queue->head);
}

int __wake_up(wait_queue_head_t *queue, unsigned int mode, int count, void *key);
#define wake_up(queue) ((void)__wake_up(queue, 0, 1, NULL))
#define wake_up_all wake_up
#define wake_up_interruptible wake_up
#define wake_up_interruptible_all wake_up

/*
 * Sleeps until some deferred work has run, for at most `timeout` jiffies, and gives what is left of them. To wait
 * without a limit when no work is pending is a deadlock.
 */
long __wait_for_work(long timeout);

/* Gives 0 if the time ran out, else what is left of it, at least 1. */
#define wait_event_timeout(queue, condition, timeout)     \
	({                                                \
		long __left = (timeout);                  \
		bool __met;                               \
		(void)&(queue);                           \
		while (!(__met = (condition)) && __left)  \
			__left = __wait_for_work(__left); \
		__met ? max(__left, 1L) : 0;              \
	})
#define wait_event(queue, condition) ((void)wait_event_timeout(queue, condition, MAX_SCHEDULE_TIMEOUT))
#define wait_event_interruptible(queue, condition) ({ wait_event(queue, condition); 0; })
#define wait_event_interruptible_timeout wait_event_timeout

#endif
