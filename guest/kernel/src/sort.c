/* Heapsort for arrays, merge sort for lists, and binary search. */
#include <linux/list.h>
#include <linux/sort.h>

struct array {
	void *base;
	size_t size;
	cmp_func_t compare;
	swap_func_t exchange;
};

/* As in Linux, elements move through registers, so an element's uninitialized bytes can be reported. */
static void generic_swap(void *a, void *b, int size)
{
	if (size == sizeof(u32))
		swap(*(u32 *)a, *(u32 *)b);
	else if (size == sizeof(u64))
		swap(*(u64 *)a, *(u64 *)b);
	else
		for (int i = 0; i < size; i++)
			swap(((u8 *)a)[i], ((u8 *)b)[i]);
}

static void sift_down(const struct array *array, size_t parent, size_t count)
{
	for (size_t child; (child = 2 * parent + 1) < count; parent = child) {
		void *top = array->base + parent * array->size, *larger = array->base + child * array->size;

		if (child + 1 < count && array->compare(larger, larger + array->size) < 0) {
			child++;
			larger += array->size;
		}
		if (array->compare(top, larger) >= 0)
			return;
		array->exchange(top, larger, array->size);
	}
}

void sort(void *base, size_t count, size_t size, cmp_func_t compare, swap_func_t exchange)
{
	struct array array = { base, size, compare, exchange ? exchange : generic_swap };

	for (size_t parent = count / 2; parent--;)
		sift_down(&array, parent, count);
	while (count > 1) {
		count--;
		array.exchange(base, base + count * size, size);
		sift_down(&array, 0, count);
	}
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, cmp_func_t compare)
{
	for (size_t low = 0, high = count; low < high;) {
		size_t middle = low + (high - low) / 2;
		int order = compare(key, base + middle * size);

		if (order == 0)
			return (void *)base + middle * size;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return NULL;
}

void list_sort(void *context, struct list_head *head, void *compare)
{
	int (*is_later)(void *context, struct list_head *a, struct list_head *b) = compare;
	struct list_head *middle = head->next, *at;
	LIST_HEAD(front);

	if (head->next == head->prev)
		return;
	for (at = head->prev; at != middle && at->prev != middle; at = at->prev)
		middle = middle->next;
	list_cut_position(&front, head, middle);
	list_sort(context, &front, compare);
	list_sort(context, head, compare);
	for (at = head->next; !list_empty(&front);) {
		if (at != head && is_later(context, front.next, at) > 0)
			at = at->next;
		else
			list_move_tail(front.next, at);
	}
}
