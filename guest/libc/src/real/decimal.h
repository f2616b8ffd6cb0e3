/* Exact decimal digits of a floating-point number, for printf. */
#ifndef DECIMAL_H
#define DECIMAL_H

#include "big.h"

/* The number 0.DIGITS * 10^point. Neither the first nor the last digit is '0'. Zero has no digits, and point 1. */
struct decimal {
	int count, point;
	char digits[MAX_SIGNIFICANT_DIGITS + 2 * LIMB_DIGITS];
};

enum rounding_place { SIGNIFICANT_DIGITS, DIGITS_AFTER_POINT };

/* Rounds a finite number to `precision` digits, ties to even. */
void __decimal_of_real(struct decimal *decimal, const struct real *number, enum rounding_place place, long precision);

#endif
