#include "decimal.h"

/* Appends a limb's digits, passing over zeros that would lead the whole number. */
static void append_limb(struct decimal *decimal, uint64_t limb)
{
	int length = LIMB_DIGITS;

	if (!decimal->count) {
		length = 0;
		for (uint64_t power = 1; length < LIMB_DIGITS && power <= limb; power *= 10)
			length++;
		decimal->point -= LIMB_DIGITS - length;
	}
	for (int i = length - 1; i >= 0; i--, limb /= 10)
		decimal->digits[decimal->count + i] = '0' + limb % 10;
	decimal->count += length;
}

static void append_whole_part(struct decimal *decimal, uint64_t mantissa, int exponent)
{
	struct big whole;
	uint64_t groups[BIG_LIMBS];
	int count = 0;

	big_set(&whole, exponent >= 0 ? mantissa : exponent > -64 ? mantissa >> -exponent : 0);
	if (exponent > 0)
		big_shift_left(&whole, exponent);
	while (whole.count)
		groups[count++] = big_divide(&whole, LIMB_DECIMAL_BASE);
	decimal->point = count * LIMB_DIGITS;
	while (count)
		append_limb(decimal, groups[--count]);
}

static long digits_to_keep(const struct decimal *decimal, enum rounding_place place, long precision)
{
	return place == DIGITS_AFTER_POINT ? decimal->point + precision : precision;
}

/* Appends digits until there is one to round by. Returns whether any that it left out is not zero. */
static bool append_fraction(struct decimal *decimal, uint64_t mantissa, int bits, enum rounding_place place,
			    long precision)
{
	/* With the binary point above a whole number of limbs, multiplying pushes digits into a new limb. */
	int limbs = (bits + 63) / 64;
	struct big fraction;

	big_set(&fraction, bits < 64 ? mantissa & ((1ul << bits) - 1) : mantissa);
	big_shift_left(&fraction, limbs * 64 - bits);
	while (fraction.count && decimal->count <= digits_to_keep(decimal, place, precision)) {
		big_multiply_add(&fraction, LIMB_DECIMAL_BASE, 0);
		append_limb(decimal, fraction.count > limbs ? fraction.limbs[--fraction.count] : 0);
		big_trim(&fraction);
	}
	return fraction.count;
}

static bool rounds_up(const struct decimal *decimal, int kept, bool more_follows)
{
	if (decimal->digits[kept] != '5')
		return decimal->digits[kept] > '5';
	for (int i = kept + 1; i < decimal->count; i++)
		more_follows |= decimal->digits[i] != '0';
	return more_follows || (kept > 0 && decimal->digits[kept - 1] & 1);
}

static void round_to(struct decimal *decimal, int kept, bool more_follows)
{
	bool up = rounds_up(decimal, kept, more_follows);

	decimal->count = kept;
	if (!up)
		return;
	while (decimal->count && decimal->digits[decimal->count - 1] == '9')
		decimal->count--;
	if (decimal->count) {
		decimal->digits[decimal->count - 1]++;
	} else {
		decimal->digits[decimal->count++] = '1';
		decimal->point++;
	}
}

void __decimal_of_real(struct decimal *decimal, const struct real *number, enum rounding_place place, long precision)
{
	bool more_follows = false;
	long kept;

	decimal->count = 0;
	append_whole_part(decimal, number->mantissa, number->exponent);
	if (number->exponent < 0)
		more_follows = append_fraction(decimal, number->mantissa, -number->exponent, place, precision);

	kept = digits_to_keep(decimal, place, precision);
	if (kept < 0)
		decimal->count = 0;
	else if (kept < decimal->count)
		round_to(decimal, kept, more_follows);
	while (decimal->count && decimal->digits[decimal->count - 1] == '0')
		decimal->count--;
	if (!decimal->count)
		decimal->point = 1;
}
