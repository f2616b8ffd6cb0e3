/* Lock-free stacks. Nothing interrupts the one task, so plain stores do. */
#include <linux/llist.h>

bool llist_add_batch(struct llist_node *first, struct llist_node *last, struct llist_head *head)
{
	struct llist_node *rest = head->first;

	last->next = rest;
	head->first = first;
	return !rest;
}

struct llist_node *llist_del_first(struct llist_head *head)
{
	struct llist_node *first = head->first;

	if (first)
		head->first = first->next;
	return first;
}

struct llist_node *llist_reverse_order(struct llist_node *first)
{
	struct llist_node *node, *ahead;
	LLIST_HEAD(reversed);

	llist_for_each_safe(node, ahead, first)
		llist_add(node, &reversed);
	return reversed.first;
}
