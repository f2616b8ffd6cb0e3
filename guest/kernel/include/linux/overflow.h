/* Size arithmetic that saturates, so that an allocation fails instead of coming up short. */
#ifndef _LINUX_OVERFLOW_H
#define _LINUX_OVERFLOW_H

#include <linux/limits.h>
#include <linux/types.h>

#define check_add_overflow(a, b, sum) __builtin_add_overflow(a, b, sum)
#define check_sub_overflow(a, b, difference) __builtin_sub_overflow(a, b, difference)
#define check_mul_overflow(a, b, product) __builtin_mul_overflow(a, b, product)

static __always_inline size_t size_add(size_t a, size_t b) { return check_add_overflow(a, b, &a) ? SIZE_MAX : a; }
static __always_inline size_t size_mul(size_t a, size_t b) { return check_mul_overflow(a, b, &a) ? SIZE_MAX : a; }

#define array_size(a, b) size_mul(a, b)
#define array3_size(a, b, c) size_mul(size_mul(a, b), c)
#define flex_array_size(pointer, member, count) size_mul(count, sizeof(*(pointer)->member))
#define struct_size(pointer, member, count) size_add(sizeof(*(pointer)), flex_array_size(pointer, member, count))

#endif
