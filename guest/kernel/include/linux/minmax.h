/* Comparisons that evaluate each argument once. */
#ifndef _LINUX_MINMAX_H
#define _LINUX_MINMAX_H

#include <linux/compiler.h>

#define __pick_named(x, y, order, a, b) \
	({                              \
		__auto_type a = (x);    \
		__auto_type b = (y);    \
		a order b ? a : b;      \
	})
#define __pick(x, y, order) __pick_named(x, y, order, __UNIQUE_ID(a), __UNIQUE_ID(b))

#define min(x, y) __pick(x, y, <)
#define max(x, y) __pick(x, y, >)
#define min3(x, y, z) min(min(x, y), z)
#define max3(x, y, z) max(max(x, y), z)
#define min_t(type, x, y) min((type)(x), (type)(y))
#define max_t(type, x, y) max((type)(x), (type)(y))
#define clamp(value, low, high) min(max(value, low), high)
#define clamp_t(type, value, low, high) min_t(type, max_t(type, value, low), high)
#define clamp_val(value, low, high) clamp_t(typeof(value), value, low, high)

#define min_not_zero(x, y)                                    \
	({                                                    \
		__auto_type __x = (x);                        \
		__auto_type __y = (y);                        \
		__x && __y ? min(__x, __y) : __x ? __x : __y; \
	})

#define swap(a, b)                      \
	do {                            \
		typeof(a) __kept = (a); \
		(a) = (b);              \
		(b) = __kept;           \
	} while (0)

#endif
