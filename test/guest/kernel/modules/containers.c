/* Lists, hash tables, trees and sorting. */
#include "check.h"
#include <linux/bsearch.h>
#include <linux/hashtable.h>
#include <linux/list_sort.h>
#include <linux/llist.h>
#include <linux/rbtree.h>
#include <linux/sort.h>

#define COUNT 61

static struct item {
	int key;
	struct list_head link;
	struct hlist_node hashed;
	struct llist_node stacked;
	struct rb_node node;
} items[COUNT];

/* The keys as decimal digits, or -1 if the backward links tell another story. */
static long digits_of(struct list_head *head)
{
	long forwards = 0, backwards = 0, scale = 1;
	struct item *item;

	list_for_each_entry(item, head, link)
		forwards = forwards * 10 + item->key;
	list_for_each_entry_reverse(item, head, link) {
		backwards += item->key * scale;
		scale *= 10;
	}
	return forwards == backwards ? forwards : -1;
}

static int by_parity(void *context, const struct list_head *a, const struct list_head *b)
{
	return list_entry(a, struct item, link)->key % 2 - list_entry(b, struct item, link)->key % 2;
}

static void check_lists(void)
{
	struct item *item, *ahead;
	LIST_HEAD(list);
	LIST_HEAD(other);
	int i;

	CHECK(!list_first_entry_or_null(&list, struct item, link));
	for (i = 1; i <= 5; i++)
		list_add_tail(&items[i].link, &list);
	list_move(&items[4].link, &list);
	list_rotate_left(&list);
	CHECK(digits_of(&list) == 12354 && list_is_last(&items[4].link, &list));
	list_replace(&items[2].link, &items[7].link);
	list_swap(&items[1].link, &items[7].link);
	list_cut_position(&other, &list, &items[1].link);
	CHECK(digits_of(&other) == 71 && digits_of(&list) == 354);
	list_splice_tail_init(&other, &list);
	list_add(&items[2].link, &list);
	CHECK(digits_of(&list) == 235471 && list_empty(&other));
	list_sort(NULL, &list, by_parity);
	CHECK(digits_of(&list) == 243571);
	item = &items[3];
	list_for_each_entry_safe_continue(item, ahead, &list, link)
		list_del(&item->link);
	CHECK(digits_of(&list) == 243 && items[5].link.next == (void *)0xdead000000000100);
}

static void check_hashing(void)
{
	static DEFINE_HASHTABLE(table, 3);
	struct hlist_node *ahead;
	struct item *item;
	HLIST_HEAD(chain);
	int i, seen = 0;

	hlist_add_head(&items[1].hashed, &chain);
	hlist_add_before(&items[2].hashed, &items[1].hashed);
	hlist_add_behind(&items[3].hashed, &items[2].hashed);
	hlist_del_init(&items[2].hashed);
	hlist_for_each_entry(item, &chain, hashed)
		seen = seen * 10 + item->key;
	CHECK(seen == 31 && hlist_unhashed(&items[2].hashed));

	for (i = 1; i <= 6; i++)
		hash_add(table, &items[i].hashed, i);
	seen = 0;
	hash_for_each_safe(table, i, ahead, item, hashed) {
		seen = seen * 10 + item->key;
		hash_del(&item->hashed);
	}
	CHECK(seen == 361425 && hash_empty(table));
}

static void check_stacks(void)
{
	struct item *item;
	LLIST_HEAD(stack);
	int seen = 0;

	CHECK(llist_add(&items[1].stacked, &stack) && !llist_add(&items[2].stacked, &stack));
	llist_add(&items[3].stacked, &stack);
	CHECK(llist_del_first(&stack) == &items[3].stacked);
	llist_for_each_entry(item, llist_reverse_order(llist_del_all(&stack)), stacked)
		seen = seen * 10 + item->key;
	CHECK(seen == 12 && llist_empty(&stack));
}

/* Black nodes on every path down, or a negative number if a red-black rule or a parent link is broken. */
static int black_height(const struct rb_node *node, const struct rb_node *parent)
{
	int left, is_black;

	if (!node)
		return 0;
	is_black = node->__rb_parent_color & 1;
	if (rb_parent(node) != parent || !(is_black || (parent && parent->__rb_parent_color & 1)))
		return -COUNT;
	left = black_height(node->rb_left, node);
	return left == black_height(node->rb_right, node) ? left + is_black : -COUNT;
}

static void insert(struct rb_root *tree, struct item *item)
{
	struct rb_node **link = &tree->rb_node, *parent = NULL;

	while (*link) {
		parent = *link;
		link = item->key < rb_entry(parent, struct item, node)->key ? &parent->rb_left : &parent->rb_right;
	}
	rb_link_node(&item->node, parent, link);
	rb_insert_color(&item->node, tree);
}

/* COUNT is prime, so each stride visits every item. */
static void check_tree(int insert_stride, int erase_stride)
{
	struct rb_root tree = RB_ROOT;
	struct item *item, *ahead;
	struct rb_node *node;
	bool sound = true;
	int i;

	for (i = 0; i < COUNT; i++)
		insert(&tree, &items[i * insert_stride % COUNT]);
	for (i = 0, node = rb_first(&tree); node; node = rb_next(node))
		sound &= node == &items[i++].node;
	CHECK(sound && i == COUNT && rb_prev(rb_last(&tree)) == &items[COUNT - 2].node);
	rbtree_postorder_for_each_entry_safe(item, ahead, &tree, node)
		i--;
	CHECK(i == 0);
	for (i = 0; i < COUNT; i++) {
		sound &= black_height(tree.rb_node, NULL) > 0;
		rb_erase(&items[i * erase_stride % COUNT].node, &tree);
	}
	CHECK(sound && RB_EMPTY_ROOT(&tree));
}

static int by_value(const void *a, const void *b)
{
	return *(const short *)a - *(const short *)b;
}

static void check_sorting(void)
{
	static const short sorted[] = { -4, 0, 2, 2, 5, 9, 300 };
	short values[] = { 5, 300, 2, -4, 9, 2, 0 }, present = 9, absent = 3;

	sort(values, ARRAY_SIZE(values), sizeof(short), by_value, NULL);
	CHECK(!memcmp(values, sorted, sizeof(sorted)));
	CHECK(bsearch(&present, values, 7, sizeof(short), by_value) == values + 5);
	CHECK(!bsearch(&absent, values, 7, sizeof(short), by_value));
}

static void run_checks(void)
{
	int i;

	for (i = 0; i < COUNT; i++)
		items[i].key = i;
	check_lists();
	check_hashing();
	check_stacks();
	check_tree(1, 23);
	check_tree(37, 60);
	check_sorting();
}
