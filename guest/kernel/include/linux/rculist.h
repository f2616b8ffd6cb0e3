/* Lists under RCU. A deleted entry keeps its forward link, for a reader that still stands on it. */
#ifndef _LINUX_RCULIST_H
#define _LINUX_RCULIST_H

#include <linux/list.h>
#include <linux/rcupdate.h>

static __always_inline void list_del_rcu(struct list_head *entry)
{
	__list_del_entry(entry);
	entry->prev = LIST_POISON2;
}

static __always_inline void list_replace_rcu(struct list_head *old, struct list_head *entry)
{
	list_replace(old, entry);
	old->prev = LIST_POISON2;
}

static __always_inline void hlist_del_rcu(struct hlist_node *node)
{
	__hlist_del(node);
	node->pprev = LIST_POISON2;
}

static __always_inline void hlist_del_init_rcu(struct hlist_node *node)
{
	if (hlist_unhashed(node))
		return;
	__hlist_del(node);
	node->pprev = NULL;
}

#define list_add_rcu list_add
#define list_add_tail_rcu list_add_tail
#define list_entry_rcu list_entry
#define list_first_or_null_rcu list_first_entry_or_null
#define list_for_each_entry_rcu(at, head, member, ...) list_for_each_entry(at, head, member)
#define hlist_add_head_rcu hlist_add_head
#define hlist_for_each_entry_rcu(at, head, member, ...) hlist_for_each_entry(at, head, member)

#endif
