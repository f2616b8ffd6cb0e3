/* Sorting and searching arrays and lists. */
#ifndef _LINUX_SORT_H
#define _LINUX_SORT_H

#include <linux/types.h>

/* `exchange` may be NULL. */
void sort(void *base, size_t count, size_t size, cmp_func_t compare, swap_func_t exchange);
void *bsearch(const void *key, const void *base, size_t count, size_t size, cmp_func_t compare);

/* Stable. `compare` takes `context` and two links, const or not, and is positive if the first belongs later. */
void list_sort(void *context, struct list_head *head, void *compare);

#endif
