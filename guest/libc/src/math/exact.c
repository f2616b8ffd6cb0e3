/* Rounding to integers, remainders, and taking numbers apart. */
#include "../real/real.h"
#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>

/* Enough to carry any number out of every format's range. */
#define MAX_SHIFT 100000

/* The remainder of two magnitudes, the first no smaller, and the quotient's low bits. */
static struct real long_division(struct real dividend, struct real divisor, uint64_t *quotient)
{
	uint128 rest = dividend.mantissa;
	int gap = dividend.exponent - divisor.exponent;

	do {
		int step = gap < 63 ? gap : 63;
		uint128 digit = (rest << step) / divisor.mantissa;

		rest = (rest << step) - digit * divisor.mantissa;
		*quotient = (*quotient << step) + digit;
		gap -= step;
	} while (gap);
	return (struct real){ .mantissa = rest, .exponent = divisor.exponent };
}

#define type double
#define word uint64_t
#define NAME(function) function
#define FORMAT REAL_DOUBLE
#define MANTISSA_BITS DBL_MANT_DIG
#include "exact.inc"

#define type float
#define word uint32_t
#define NAME(function) function##f
#define FORMAT REAL_FLOAT
#define MANTISSA_BITS FLT_MANT_DIG
#include "exact.inc"

#define type long double
#define word uint128
#define NAME(function) function##l
#define FORMAT REAL_EXTENDED
#define MANTISSA_BITS LDBL_MANT_DIG
#include "exact.inc"
