/* Singly linked stacks that need no lock. */
#ifndef _LINUX_LLIST_H
#define _LINUX_LLIST_H

#include <linux/atomic.h>
#include <linux/list.h>

struct llist_node {
	struct llist_node *next;
};

struct llist_head {
	struct llist_node *first;
};

#define LLIST_HEAD_INIT(name) { NULL }
#define LLIST_HEAD(name) struct llist_head name = LLIST_HEAD_INIT(name)

/* Gives whether the list was empty. */
bool llist_add_batch(struct llist_node *first, struct llist_node *last, struct llist_head *head);
struct llist_node *llist_del_first(struct llist_head *head);
struct llist_node *llist_reverse_order(struct llist_node *first);

static __always_inline void init_llist_head(struct llist_head *head) { head->first = NULL; }
static __always_inline bool llist_empty(const struct llist_head *head) { return !READ_ONCE(head->first); }

static __always_inline bool llist_add(struct llist_node *node, struct llist_head *head)
{
	return llist_add_batch(node, node, head);
}

static __always_inline struct llist_node *llist_next(struct llist_node *node) { return node->next; }
static __always_inline struct llist_node *llist_del_all(struct llist_head *head) { return xchg(&head->first, NULL); }

#define llist_entry(node, type, member) container_of(node, type, member)
#define llist_for_each(at, first) for ((at) = (first); (at); (at) = (at)->next)
#define llist_for_each_safe(at, ahead, first) for ((at) = (first); (at) && ((ahead) = (at)->next, true); (at) = (ahead))
#define llist_for_each_entry(at, first, member) __hlist_walk(at, __hlist_visit(at, first, member), member)
#define llist_for_each_entry_safe(at, ahead, first, member)                                                     \
	for (__hlist_visit(at, first, member); (at) && (__hlist_visit(ahead, (at)->member.next, member), true); \
	     (at) = (ahead))

#endif
