/* Searching and combining arrays of bits, a word at a time. */
#include "abi.h"
#include <linux/bitmap.h>

/* `flip` is all ones to look for a clear bit. Inline, so that a report names the function that the module called. */
static __always_inline unsigned long find(const unsigned long *map, unsigned long size, unsigned long from,
					  unsigned long flip)
{
	for (; from < size; from = round_down(from, BITS_PER_LONG) + BITS_PER_LONG) {
		unsigned long rest = (map[BIT_WORD(from)] ^ flip) >> from % BITS_PER_LONG;

		if (rest)
			return min(from + __ffs(rest), size);
	}
	return size;
}

unsigned long find_first_bit(const unsigned long *map, unsigned long size)
{
	return find(map, size, 0, 0);
}

unsigned long find_first_zero_bit(const unsigned long *map, unsigned long size)
{
	return find(map, size, 0, ~0UL);
}

unsigned long find_next_bit(const unsigned long *map, unsigned long size, unsigned long from)
{
	return find(map, size, from, 0);
}

unsigned long find_next_zero_bit(const unsigned long *map, unsigned long size, unsigned long from)
{
	return find(map, size, from, ~0UL);
}

/* Which bits of word `i` belong to a map of `bits`. */
static unsigned long used_bits(unsigned long i, unsigned long bits)
{
	return i == BIT_WORD(bits) ? BITMAP_LAST_WORD_MASK(bits) : ~0UL;
}

unsigned long find_last_bit(const unsigned long *map, unsigned long size)
{
	for (unsigned long i = BITS_TO_LONGS(size); i--;) {
		unsigned long word = map[i] & used_bits(i, size);

		if (word)
			return i * BITS_PER_LONG + __fls(word);
	}
	return size;
}

unsigned long bitmap_find_next_zero_area_off(unsigned long *map, unsigned long bits, unsigned long from,
					     unsigned int count, unsigned long align_mask, unsigned long offset)
{
	for (;;) {
		unsigned long start = ALIGN(from + offset, align_mask + 1) - offset, end = start + count;

		if (end > bits)
			return end;
		from = find_next_bit(map, end, start) + 1;
		if (from > end)
			return start;
	}
}

void __bitmap_set(unsigned long *map, unsigned int first, int count)
{
	for (unsigned int bit = first; count-- > 0; bit++)
		map[BIT_WORD(bit)] |= BIT_MASK(bit);
}

void __bitmap_clear(unsigned long *map, unsigned int first, int count)
{
	for (unsigned int bit = first; count-- > 0; bit++)
		map[BIT_WORD(bit)] &= ~BIT_MASK(bit);
}

/* Evaluates `word` for each index `i`, and gives whether any bit of the map was set in it. */
#define EACH_WORD(word)                                                \
	({                                                             \
		unsigned long seen = 0;                                \
		for (unsigned int i = 0; i < BITS_TO_LONGS(bits); i++) \
			seen |= (word) & used_bits(i, bits);           \
		seen != 0;                                             \
	})

bool __bitmap_and(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	return EACH_WORD(to[i] = a[i] & b[i]);
}

bool __bitmap_andnot(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	return EACH_WORD(to[i] = a[i] & ~b[i]);
}

void __bitmap_or(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	EACH_WORD(to[i] = a[i] | b[i]);
}

void __bitmap_xor(unsigned long *to, const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	EACH_WORD(to[i] = a[i] ^ b[i]);
}

void __bitmap_complement(unsigned long *to, const unsigned long *from, unsigned int bits)
{
	EACH_WORD(to[i] = ~from[i]);
}

bool __bitmap_equal(const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	return !EACH_WORD(a[i] ^ b[i]);
}

bool __bitmap_intersects(const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	return EACH_WORD(a[i] & b[i]);
}

bool __bitmap_subset(const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	return !EACH_WORD(a[i] & ~b[i]);
}

unsigned int __bitmap_weight(const unsigned long *map, unsigned int bits)
{
	unsigned int weight = 0;

	for (unsigned int i = 0; i < BITS_TO_LONGS(bits); i++)
		weight += hweight64(map[i] & used_bits(i, bits));
	return weight;
}

unsigned long *bitmap_alloc(unsigned int bits, gfp_t flags)
{
	return kmalloc(__bitmap_bytes((size_t)bits), flags);
}

unsigned long *bitmap_zalloc(unsigned int bits, gfp_t flags)
{
	return bitmap_alloc(bits, flags | __GFP_ZERO);
}

void bitmap_free(const unsigned long *map)
{
	kfree(map);
}
