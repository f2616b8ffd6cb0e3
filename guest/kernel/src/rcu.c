/* RCU callbacks, which run in order at the next sleep. */
#include "deferred.h"
#include <linux/rcupdate.h>
#include <linux/slab.h>

static struct rcu_head *first, **tail = &first;

void call_rcu(struct rcu_head *head, rcu_callback_t callback)
{
	*head = (struct rcu_head){ .func = callback };
	*tail = head;
	tail = &head->next;
}

bool run_rcu_callbacks(void)
{
	struct rcu_head *head = first, *next;

	if (!head)
		return false;
	first = NULL;
	tail = &first;
	for (; head; head = next) {
		unsigned long offset = (unsigned long)head->func;

		next = head->next;
		if (offset < PAGE_SIZE)
			kvfree((void *)head - offset);
		else
			head->func(head);
	}
	return true;
}

void synchronize_rcu(void)
{
	run_rcu_callbacks();
}

void rcu_barrier(void)
{
	run_rcu_callbacks();
}
