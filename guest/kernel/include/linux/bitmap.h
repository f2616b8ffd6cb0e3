/* Arrays of bits. Bits of the last word beyond `bits` count for nothing. */
#ifndef _LINUX_BITMAP_H
#define _LINUX_BITMAP_H

#include <linux/kernel.h>
#include <linux/string.h>

#define BITMAP_LAST_WORD_MASK(bits) (~0UL >> (-(bits) & (BITS_PER_LONG - 1)))
#define __bitmap_bytes(bits) (BITS_TO_LONGS(bits) * sizeof(long))

static __always_inline void bitmap_zero(unsigned long *map, unsigned int bits) { memset(map, 0, __bitmap_bytes(bits)); }

static __always_inline void bitmap_fill(unsigned long *map, unsigned int bits)
{
	memset(map, ~0, __bitmap_bytes(bits));
}

static __always_inline bool bitmap_empty(const unsigned long *map, unsigned int bits)
{
	return find_first_bit(map, bits) == bits;
}

static __always_inline bool bitmap_full(const unsigned long *map, unsigned int bits)
{
	return find_first_zero_bit(map, bits) == bits;
}
#define bitmap_copy(to, from, bits) ((void)memcpy(to, from, __bitmap_bytes(bits)))

void __bitmap_set(unsigned long *map, unsigned int first, int count);
void __bitmap_clear(unsigned long *map, unsigned int first, int count);
bool __bitmap_and(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits);
bool __bitmap_andnot(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits);
void __bitmap_or(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits);
void __bitmap_xor(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits);
void __bitmap_complement(unsigned long *to, const unsigned long *from, unsigned int bits);
bool __bitmap_equal(const unsigned long *a, const unsigned long *b, unsigned int bits);
bool __bitmap_intersects(const unsigned long *a, const unsigned long *b, unsigned int bits);
bool __bitmap_subset(const unsigned long *a, const unsigned long *b, unsigned int bits);
unsigned int __bitmap_weight(const unsigned long *map, unsigned int bits);
#define bitmap_set __bitmap_set
#define bitmap_clear __bitmap_clear
#define bitmap_and __bitmap_and
#define bitmap_andnot __bitmap_andnot
#define bitmap_or __bitmap_or
#define bitmap_xor __bitmap_xor
#define bitmap_complement __bitmap_complement
#define bitmap_equal __bitmap_equal
#define bitmap_intersects __bitmap_intersects
#define bitmap_subset __bitmap_subset
#define bitmap_weight __bitmap_weight

/* The first run of `count` clear bits whose start plus `offset` has no bit of `align_mask`. Beyond `bits` if none. */
unsigned long bitmap_find_next_zero_area_off(unsigned long *map, unsigned long bits, unsigned long from,
					     unsigned int count, unsigned long align_mask, unsigned long offset);
#define bitmap_find_next_zero_area(...) bitmap_find_next_zero_area_off(__VA_ARGS__, 0)

unsigned long *bitmap_alloc(unsigned int bits, gfp_t flags);
unsigned long *bitmap_zalloc(unsigned int bits, gfp_t flags);
void bitmap_free(const unsigned long *map);

#endif
