/* Red-black trees. The caller searches and links a new node, and the tree rebalances. */
#ifndef _LINUX_RBTREE_H
#define _LINUX_RBTREE_H

#include <linux/list.h>

struct rb_node {
	/* The parent's address, with the colour in bit 0: set for black. */
	unsigned long __rb_parent_color;
	struct rb_node *rb_right, *rb_left;
};

struct rb_root {
	struct rb_node *rb_node;
};

#define RB_ROOT (struct rb_root) { NULL }
#define RB_EMPTY_ROOT(root) (!READ_ONCE((root)->rb_node))
#define RB_EMPTY_NODE(node) ((node)->__rb_parent_color == (unsigned long)(node))
#define RB_CLEAR_NODE(node) ((node)->__rb_parent_color = (unsigned long)(node))
#define rb_parent(node) ((struct rb_node *)((node)->__rb_parent_color & ~3UL))
#define rb_entry(node, type, member) container_of(node, type, member)
#define rb_entry_safe(node, type, member) hlist_entry_safe(node, type, member)

static __always_inline void rb_link_node(struct rb_node *node, struct rb_node *parent, struct rb_node **link)
{
	*node = (struct rb_node){ .__rb_parent_color = (unsigned long)parent };
	*link = node;
}

void rb_insert_color(struct rb_node *node, struct rb_root *root);
void rb_erase(struct rb_node *node, struct rb_root *root);
void rb_replace_node(struct rb_node *old, struct rb_node *node, struct rb_root *root);
struct rb_node *rb_first(const struct rb_root *root);
struct rb_node *rb_last(const struct rb_root *root);
struct rb_node *rb_next(const struct rb_node *node);
struct rb_node *rb_prev(const struct rb_node *node);
struct rb_node *rb_first_postorder(const struct rb_root *root);
struct rb_node *rb_next_postorder(const struct rb_node *node);

#define rbtree_postorder_for_each_entry_safe(at, ahead, root, member) \
	for (__hlist_visit(at, rb_first_postorder(root), member);     \
	     (at) && (__hlist_visit(ahead, rb_next_postorder(&(at)->member), member), true); (at) = (ahead))

#endif
