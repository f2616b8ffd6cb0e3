/*
 * qsort merge-sorts the elements' indexes, then moves each element once. So it is stable, and it touches tracked
 * memory, where every access costs a fault, as little as it can.
 */
#define _GNU_SOURCE
#include "../process/abort.h"
#include <services.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define PAGE_SIZE 4096
#define MAX_INDEXES_ON_STACK 4096
#define DIRECT_MAP_START 0xffff880000000000

struct array {
	char *first;
	size_t count, size;
	int (*compare)(const void *, const void *, void *);
	void *context;
};

static inline char *element(const struct array *array, size_t index)
{
	return array->first + index * array->size;
}

static inline bool belongs_after(const struct array *array, size_t a, size_t b)
{
	return array->compare(element(array, a), element(array, b), array->context) > 0;
}

/* `spare` has room for half of the indexes. */
static void merge_sort(const struct array *array, size_t *order, size_t count, size_t *spare)
{
	size_t half = count / 2, left = 0, right = half;

	if (half > 1)
		merge_sort(array, order, half, spare);
	if (count - half > 1)
		merge_sort(array, order + half, count - half, spare);
	for (size_t i = 0; i < half; i++)
		spare[i] = order[i];
	for (size_t merged = 0; left < half; merged++) {
		bool take_right = right < count && belongs_after(array, spare[left], order[right]);

		order[merged] = take_right ? order[right++] : spare[left++];
	}
}

/* Moves each element of the cycle through `start` into its place, a page's worth of each at a time. */
static void rotate(const struct array *array, const size_t *order, size_t start, char *parking)
{
	for (size_t offset = 0; offset < array->size; offset += PAGE_SIZE) {
		size_t size = array->size - offset < PAGE_SIZE ? array->size - offset : PAGE_SIZE, to;

		memcpy(parking, element(array, start) + offset, size);
		for (to = start; order[to] != start; to = order[to])
			memcpy(element(array, to) + offset, element(array, order[to]) + offset, size);
		memcpy(element(array, to) + offset, parking, size);
	}
}

static void mark_placed(size_t *order, size_t index)
{
	while (order[index] != index) {
		size_t next = order[index];

		order[index] = index;
		index = next;
	}
}

static void permute(const struct array *array, size_t *order)
{
	char on_stack[PAGE_SIZE];
	/*
	 * Parked on the stack, a tracked element would lose its shadow, and its padding would be reported. A page,
	 * unlike malloc, cannot take over an object that the program has freed and may yet misuse.
	 */
	char *page = (size_t)array->first >= DIRECT_MAP_START ? __sim_alloc_pages(0, 0) : NULL;

	for (size_t start = 0; start < array->count; start++) {
		if (order[start] == start)
			continue;
		rotate(array, order, start, page ? page : on_stack);
		mark_placed(order, start);
	}
	if (page)
		__sim_free_pages(page, 0);
}

void qsort_r(void *first, size_t count, size_t size, int (*compare)(const void *, const void *, void *), void *context)
{
	struct array array = { first, count, size, compare, context };
	size_t bytes = (count + count / 2) * sizeof(size_t), *order;

	if (count < 2)
		return;
	order = count <= MAX_INDEXES_ON_STACK ? alloca(bytes) : __sim_mmap(bytes, PROT_READ | PROT_WRITE);
	if (!order)
		__panic("qsort has no memory to sort %zu elements", count);
	for (size_t i = 0; i < count; i++)
		order[i] = i;
	merge_sort(&array, order, count, order + count);
	permute(&array, order);
	if (count > MAX_INDEXES_ON_STACK)
		__sim_munmap(order, bytes);
}

void qsort(void *first, size_t count, size_t size, int (*compare)(const void *, const void *))
{
	/* The third argument travels in a register that this comparison ignores. */
	qsort_r(first, count, size, (void *)compare, NULL);
}

void *bsearch(const void *key, const void *first, size_t count, size_t size, int (*compare)(const void *, const void *))
{
	for (size_t low = 0, high = count; low < high;) {
		size_t middle = low + (high - low) / 2;
		char *candidate = (char *)first + middle * size;
		int order = compare(key, candidate);

		if (!order)
			return candidate;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return NULL;
}
