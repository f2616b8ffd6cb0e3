/* Red-black trees. Each case is written once, for a `side` and its mirror image. */
#include <linux/rbtree.h>

enum colour { RED, BLACK };
enum side { LEFT, RIGHT };

static struct rb_node **child(const struct rb_node *node, enum side side)
{
	return (struct rb_node **)(side == LEFT ? &node->rb_left : &node->rb_right);
}

static enum side side_of(const struct rb_node *node, const struct rb_node *parent)
{
	return parent->rb_left == node ? LEFT : RIGHT;
}

static enum colour colour_of(const struct rb_node *node)
{
	return node ? node->__rb_parent_color & 1 : BLACK;
}

static void paint(struct rb_node *node, enum colour colour)
{
	node->__rb_parent_color = (unsigned long)rb_parent(node) | colour;
}

static void attach(struct rb_node **link, struct rb_node *parent, struct rb_node *node)
{
	*link = node;
	if (node)
		node->__rb_parent_color = (unsigned long)parent | colour_of(node);
}

/* Hangs `node`, which may be NULL, where `old` hangs. */
static void transplant(struct rb_node *old, struct rb_node *node, struct rb_root *root)
{
	struct rb_node *parent = rb_parent(old);

	attach(parent ? child(parent, side_of(old, parent)) : &root->rb_node, parent, node);
}

/* Moves `top` down to the given side. Its child from the other side takes its place. */
static void rotate(struct rb_node *top, enum side side, struct rb_root *root)
{
	struct rb_node *rising = *child(top, !side);

	attach(child(top, !side), top, *child(rising, side));
	transplant(top, rising, root);
	attach(child(rising, side), rising, top);
}

void rb_insert_color(struct rb_node *node, struct rb_root *root)
{
	struct rb_node *parent;

	while (colour_of(parent = rb_parent(node)) == RED) {
		struct rb_node *grandparent = rb_parent(parent);
		enum side side = side_of(parent, grandparent);
		struct rb_node *uncle = *child(grandparent, !side);

		paint(grandparent, RED);
		if (colour_of(uncle) == RED) {
			paint(parent, BLACK);
			paint(uncle, BLACK);
			node = grandparent;
			continue;
		}
		if (side_of(node, parent) != side) {
			rotate(parent, side, root);
			parent = node;
		}
		paint(parent, BLACK);
		rotate(grandparent, !side, root);
		break;
	}
	paint(root->rb_node, BLACK);
}

/* Paths through `node`, a child of `parent` that may be NULL, have one black node too few. */
static void restore_black_height(struct rb_node *node, struct rb_node *parent, struct rb_root *root)
{
	for (; parent && colour_of(node) == BLACK; node = parent, parent = rb_parent(node)) {
		enum side side = side_of(node, parent);
		struct rb_node *sibling = *child(parent, !side);

		if (colour_of(sibling) == RED) {
			paint(sibling, BLACK);
			paint(parent, RED);
			rotate(parent, side, root);
			sibling = *child(parent, !side);
		}
		if (colour_of(sibling->rb_left) == BLACK && colour_of(sibling->rb_right) == BLACK) {
			paint(sibling, RED);
			continue;
		}
		if (colour_of(*child(sibling, !side)) == BLACK) {
			rotate(sibling, !side, root);
			sibling = rb_parent(sibling);
		}
		paint(sibling, colour_of(parent));
		paint(parent, BLACK);
		paint(*child(sibling, !side), BLACK);
		rotate(parent, side, root);
		return;
	}
	if (node)
		paint(node, BLACK);
}

static struct rb_node *furthest(struct rb_node *node, enum side side)
{
	while (node && *child(node, side))
		node = *child(node, side);
	return node;
}

void rb_replace_node(struct rb_node *old, struct rb_node *node, struct rb_root *root)
{
	*node = *old;
	transplant(old, node, root);
	attach(&node->rb_left, node, old->rb_left);
	attach(&node->rb_right, node, old->rb_right);
}

/* A node with two children is replaced by its successor, which has at most one and is easier to take out. */
void rb_erase(struct rb_node *node, struct rb_root *root)
{
	struct rb_node *taken = node->rb_left && node->rb_right ? furthest(node->rb_right, LEFT) : node;
	struct rb_node *orphan = taken->rb_left ? taken->rb_left : taken->rb_right, *parent = rb_parent(taken);
	enum colour lost = colour_of(taken);

	transplant(taken, orphan, root);
	if (taken != node)
		rb_replace_node(node, taken, root);
	if (lost == BLACK)
		restore_black_height(orphan, parent == node ? taken : parent, root);
}

struct rb_node *rb_first(const struct rb_root *root)
{
	return furthest(root->rb_node, LEFT);
}

struct rb_node *rb_last(const struct rb_root *root)
{
	return furthest(root->rb_node, RIGHT);
}

static struct rb_node *neighbour(const struct rb_node *node, enum side side)
{
	struct rb_node *parent;

	if (RB_EMPTY_NODE(node))
		return NULL;
	if (*child(node, side))
		return furthest(*child(node, side), !side);
	while ((parent = rb_parent(node)) && side_of(node, parent) == side)
		node = parent;
	return parent;
}

struct rb_node *rb_next(const struct rb_node *node)
{
	return neighbour(node, RIGHT);
}

struct rb_node *rb_prev(const struct rb_node *node)
{
	return neighbour(node, LEFT);
}

static struct rb_node *first_leaf(struct rb_node *node)
{
	while ((node = furthest(node, LEFT)) && node->rb_right)
		node = node->rb_right;
	return node;
}

struct rb_node *rb_first_postorder(const struct rb_root *root)
{
	return first_leaf(root->rb_node);
}

struct rb_node *rb_next_postorder(const struct rb_node *node)
{
	struct rb_node *parent = node ? rb_parent(node) : NULL;

	return parent && node == parent->rb_left && parent->rb_right ? first_leaf(parent->rb_right) : parent;
}
