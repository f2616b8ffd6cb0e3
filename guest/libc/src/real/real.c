#include "real.h"
#include <errno.h>

static const struct layout {
	/* The extended format stores its leading bit. The others imply it. */
	int precision, stored_bits, exponent_bits;
} layouts[] = {
	[REAL_FLOAT] = { 24, 23, 8 },
	[REAL_DOUBLE] = { 53, 52, 11 },
	[REAL_EXTENDED] = { 64, 64, 15 },
};

static inline uint128 low_bits(uint128 value, int count)
{
	return count < 128 ? value & (((uint128)1 << count) - 1) : value;
}

/* The exponent field of infinities and NaNs. */
static inline int special_field(const struct layout *layout)
{
	return (1 << layout->exponent_bits) - 1;
}

/* The exponent of the smallest number's only bit. */
static inline int least_exponent(const struct layout *layout)
{
	return 2 - special_field(layout) / 2 - layout->precision;
}

struct real __real_unpack(uint128 bits, enum real_format format)
{
	const struct layout *layout = &layouts[format];
	uint64_t leading_bit = 1ul << (layout->precision - 1), fraction = bits & (leading_bit - 1);
	unsigned int top = bits >> layout->stored_bits;
	int field = top & special_field(layout);
	struct real number = {
		.mantissa = field ? fraction | leading_bit : fraction,
		.exponent = least_exponent(layout) + (field ? field - 1 : 0),
		.negative = top >> layout->exponent_bits & 1,
	};

	if (field == special_field(layout))
		number.kind = fraction ? REAL_NAN : REAL_INFINITE;
	return number;
}

static uint128 assemble(const struct layout *layout, bool negative, int field, uint128 mantissa)
{
	uint128 top = negative << layout->exponent_bits | field;

	return top << layout->stored_bits | low_bits(mantissa, layout->stored_bits);
}

static uint128 shift_right_to_even(uint128 value, int count)
{
	uint128 kept, half;

	if (count > 128)
		return 0;
	kept = value >> (count - 1) >> 1;
	half = (uint128)1 << (count - 1);
	return kept + (low_bits(value, count) > half || (low_bits(value, count) == half && kept & 1));
}

uint128 __real_pack(struct real number, enum real_format format)
{
	const struct layout *layout = &layouts[format];
	uint128 leading_bit = (uint128)1 << (layout->precision - 1), mantissa;
	int least = least_exponent(layout), exponent, excess;

	if (number.kind != REAL_FINITE)
		return assemble(layout, number.negative, special_field(layout),
				number.kind == REAL_NAN ? leading_bit | leading_bit >> 1 : leading_bit);
	if (!number.mantissa)
		return assemble(layout, number.negative, 0, 0);

	exponent = number.exponent + bit_length(number.mantissa) - layout->precision;
	if (exponent < least)
		exponent = least;
	excess = exponent - number.exponent;
	mantissa = excess > 0 ? shift_right_to_even(number.mantissa, excess) : number.mantissa << -excess;
	if (mantissa < leading_bit) {
		if (excess > 0 && low_bits(number.mantissa, excess))
			errno = ERANGE;
		return assemble(layout, number.negative, 0, mantissa);
	}
	if (mantissa == 2 * leading_bit) {
		mantissa = leading_bit;
		exponent++;
	}
	if (exponent - least + 1 >= special_field(layout)) {
		errno = ERANGE;
		return assemble(layout, number.negative, special_field(layout), leading_bit);
	}
	return assemble(layout, number.negative, exponent - least + 1, mantissa);
}
