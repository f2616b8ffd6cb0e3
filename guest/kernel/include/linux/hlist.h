/* Lists with a one-pointer head, for hash tables. Modules get them from linux/list.h. */
#ifndef _LINUX_HLIST_H
#define _LINUX_HLIST_H

#include <linux/poison.h>
#include <linux/types.h>

#define HLIST_HEAD_INIT { NULL }
#define HLIST_HEAD(name) struct hlist_head name = HLIST_HEAD_INIT

static __always_inline void INIT_HLIST_HEAD(struct hlist_head *head) { head->first = NULL; }
static __always_inline int hlist_empty(const struct hlist_head *head) { return !READ_ONCE(head->first); }
static __always_inline int hlist_unhashed(const struct hlist_node *node) { return !node->pprev; }

static __always_inline void INIT_HLIST_NODE(struct hlist_node *node)
{
	node->next = NULL;
	node->pprev = NULL;
}

static __always_inline bool hlist_is_singular_node(struct hlist_node *node, struct hlist_head *head)
{
	return !node->next && node->pprev == &head->first;
}

/* Makes `link` lead to `node`, which may be NULL. */
static __always_inline void __hlist_join(struct hlist_node **link, struct hlist_node *node)
{
	WRITE_ONCE(*link, node);
	if (node)
		node->pprev = link;
}

static __always_inline void __hlist_insert(struct hlist_node *node, struct hlist_node **link, struct hlist_node *after)
{
	__hlist_join(&node->next, after);
	WRITE_ONCE(*link, node);
	node->pprev = link;
}

static __always_inline void hlist_add_head(struct hlist_node *node, struct hlist_head *head)
{
	__hlist_insert(node, &head->first, head->first);
}

static __always_inline void hlist_add_before(struct hlist_node *node, struct hlist_node *after)
{
	__hlist_insert(node, after->pprev, after);
}

static __always_inline void hlist_add_behind(struct hlist_node *node, struct hlist_node *before)
{
	__hlist_insert(node, &before->next, before->next);
}

static __always_inline void __hlist_del(struct hlist_node *node)
{
	struct hlist_node *after = node->next;

	__hlist_join(node->pprev, after);
}

static __always_inline void hlist_del(struct hlist_node *node)
{
	__hlist_del(node);
	node->next = LIST_POISON1;
	node->pprev = LIST_POISON2;
}

static __always_inline void hlist_del_init(struct hlist_node *node)
{
	if (hlist_unhashed(node))
		return;
	__hlist_del(node);
	INIT_HLIST_NODE(node);
}

static __always_inline void hlist_move_list(struct hlist_head *from, struct hlist_head *to)
{
	__hlist_join(&to->first, from->first);
	INIT_HLIST_HEAD(from);
}

static __always_inline void *__entry_or_null(const void *link, size_t offset)
{
	return link ? (char *)link - offset : NULL;
}

#define hlist_entry(node, type, member) container_of(node, type, member)
#define hlist_entry_safe(node, type, member) ((type *)__entry_or_null(node, offsetof(type, member)))
#define __hlist_visit(at, node, member) ((at) = hlist_entry_safe(node, typeof(*(at)), member))

#define hlist_for_each(at, head) for ((at) = (head)->first; (at); (at) = (at)->next)
#define hlist_for_each_safe(at, ahead, head) \
	for ((at) = (head)->first; (at) && ((ahead) = (at)->next, true); (at) = (ahead))

#define __hlist_walk(at, start, member) for (start; (at); __hlist_visit(at, (at)->member.next, member))
#define hlist_for_each_entry(at, head, member) __hlist_walk(at, __hlist_visit(at, (head)->first, member), member)
#define hlist_for_each_entry_continue(at, member) __hlist_walk(at, __hlist_visit(at, (at)->member.next, member), member)
#define hlist_for_each_entry_from(at, member) __hlist_walk(at, (void)0, member)
#define hlist_for_each_entry_safe(at, ahead, head, member)                                          \
	for (__hlist_visit(at, (head)->first, member); (at) && ((ahead) = (at)->member.next, true); \
	     __hlist_visit(at, ahead, member))

#endif
