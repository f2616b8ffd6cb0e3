/* Unsigned integers large enough to convert any long double to or from decimal exactly. */
#ifndef BIG_H
#define BIG_H

#include "real.h"

/* No long double has more significant decimal digits, nor has a number halfway between two. */
#define MAX_SIGNIFICANT_DIGITS 11520
/* Room for that many digits, at under 3.33 bits each, and for the shift before a division. */
#define BIG_LIMBS 640

/* The largest power of ten in a limb. */
#define LIMB_DIGITS 19
#define LIMB_DECIMAL_BASE 10000000000000000000ul

/* The least significant limb is first, and the last is not 0. */
struct big {
	int count;
	uint64_t limbs[BIG_LIMBS];
};

static inline void big_trim(struct big *big)
{
	while (big->count && !big->limbs[big->count - 1])
		big->count--;
}

static inline void big_set(struct big *big, uint64_t value)
{
	big->limbs[0] = value;
	big->count = value != 0;
}

static inline void big_multiply_add(struct big *big, uint64_t factor, uint64_t carry)
{
	for (int i = 0; i < big->count; i++) {
		uint128 product = (uint128)big->limbs[i] * factor + carry;

		big->limbs[i] = product;
		carry = product >> 64;
	}
	if (carry)
		big->limbs[big->count++] = carry;
}

/* Returns the remainder. */
static inline uint64_t big_divide(struct big *big, uint64_t divisor)
{
	uint64_t remainder = 0;

	for (int i = big->count - 1; i >= 0; i--)
		__asm__("divq %2" : "+a"(big->limbs[i]), "+d"(remainder) : "r"(divisor) : "cc");
	big_trim(big);
	return remainder;
}

static inline void big_shift_left(struct big *big, int bits)
{
	int whole = bits / 64;

	big_multiply_add(big, 1ul << bits % 64, 0);
	if (!big->count || !whole)
		return;
	for (int i = big->count + whole - 1; i >= 0; i--)
		big->limbs[i] = i >= whole ? big->limbs[i - whole] : 0;
	big->count += whole;
}

#endif
