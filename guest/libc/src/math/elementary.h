/* What the functions of math.h share: their cores, which return pairs, and their ways of failing. */
#ifndef ELEMENTARY_H
#define ELEMENTARY_H

#include "../real/real.h"
#include "tables.h"
#include <errno.h>
#include <math.h>

/* Below this, x^2 is lost beside 1, so every odd function that starts with x is x. */
#define NEGLIGIBLE 0x1p-28

/* value * 2^exponent, which need not be in a double's range. */
struct scaled {
	struct pair value;
	int exponent;
};

/* `x` may be infinite, but not NaN. */
struct scaled __exp_scaled(struct pair x);
/* Rounds once, and sets errno on overflow and underflow. */
double __round_scaled(struct scaled number);
/* `x` is positive and finite. */
struct pair __log_pair(struct pair x);
/* sin(quarter_turns * pi/2 + angle), where the angle is at most pi/4 in magnitude. */
struct pair __sine_pair(int quarter_turns, struct pair angle);

#define fabs(x) __builtin_fabs(x)
#define copysign(x, y) __builtin_copysign(x, y)

static inline long nearest_integer(double value)
{
	long result;

	__asm__("cvtsd2si %1, %0" : "=r"(result) : "x"(value));
	return result;
}

/* For exponents from -1022 to 1023. */
static inline double power_of_two(int exponent)
{
	return double_of_bits((uint64_t)(exponent + 1023) << 52);
}

/* For results well inside a double's range. */
static inline struct pair exp_pair(struct pair x)
{
	struct scaled result = __exp_scaled(x);

	return scale(result.value, power_of_two(result.exponent));
}

/* printf shows a NaN's sign, so each caller passes the one that glibc gives. */
static inline double domain_error(double nan)
{
	errno = EDOM;
	return nan;
}

static inline double range_error(double result)
{
	errno = ERANGE;
	return result;
}

#endif
