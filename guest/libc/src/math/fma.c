/* x * y + z with one rounding. The product of two doubles fits in a 128-bit integer with room to spare. */
#include "../real/real.h"
#include <math.h>

/* One bit stays free for the sum's carry. */
#define WORKING_BITS 127

static struct real left_aligned(struct real number)
{
	int shift = WORKING_BITS - bit_length(number.mantissa);

	number.mantissa <<= shift;
	number.exponent -= shift;
	return number;
}

/* Both are left-aligned, and the first is no smaller in magnitude. */
static struct real ordered_sum(struct real larger, struct real smaller)
{
	int gap = larger.exponent - smaller.exponent;
	uint128 part = gap < WORKING_BITS ? smaller.mantissa >> gap : 0;

	part |= gap >= WORKING_BITS || part << gap != smaller.mantissa;
	larger.mantissa += larger.negative == smaller.negative ? part : -part;
	larger.negative &= larger.mantissa != 0;
	return larger;
}

/* All three are finite, and the factors are not 0. */
static struct real fused(double x, double y, double z)
{
	struct real product = real_of_double(x), factor = real_of_double(y), addend;

	product.mantissa *= factor.mantissa;
	product.exponent += factor.exponent;
	product.negative ^= factor.negative;
	if (z == 0)
		return product;
	product = left_aligned(product);
	addend = left_aligned(real_of_double(z));
	if (product.exponent == addend.exponent ? product.mantissa > addend.mantissa :
						  product.exponent > addend.exponent)
		return ordered_sum(product, addend);
	return ordered_sum(addend, product);
}

/* With such a factor the product is exact. */
static bool is_trivial(double factor)
{
	return factor == 0 || !isfinite(factor);
}

double fma(double x, double y, double z)
{
	if (is_trivial(x) || is_trivial(y))
		return x * y + z;
	return isfinite(z) ? double_of_real(fused(x, y, z)) : z;
}

float fmaf(float x, float y, float z)
{
	if (is_trivial(x) || is_trivial(y))
		return x * y + z;
	return isfinite(z) ? float_of_bits(__real_pack(fused(x, y, z), REAL_FLOAT)) : z;
}
