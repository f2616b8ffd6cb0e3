/* Logarithms and the inverse hyperbolic functions. */
#include "elementary.h"

/* Beyond this, 1 is lost beside x^2. */
#define LARGE 0x1p40

/* x = 2^exponent * m, with m near a table entry c. Then ln(m / c) = 2 atanh(s), where s = (m - c) / (m + c). */
struct pair __log_pair(struct pair x)
{
	/* Brought towards 1 first, subnormal numbers and the largest need no case of their own. */
	int shift = x.high < 0x1p-500 ? 200 : x.high > 0x1p500 ? -200 : 0, exponent, step;
	struct pair m = scale(x, power_of_two(shift)), s, whole;
	double centre, square, series;

	/* Adding half of the fraction's range carries into the exponent from 1.5 on. */
	exponent = (int)((bits_of_double(m.high) + (1ul << 51)) >> 52) - 1023;
	m = scale(m, power_of_two(-exponent));
	exponent -= shift;
	step = nearest_integer(m.high * LOG_STEPS);
	centre = step * (1.0 / LOG_STEPS);

	s = divide(ordered_sum(m.high - centre, m.low), add(m, pair_of(centre)));
	square = s.high * s.high;
	series = 1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7 + square * (1.0 / 9 + square / 11)));
	series = square * (s.low + s.high * series);
	whole = add((struct pair){ exponent * LN2_HEAD, exponent * LN2_TAIL }, __log_table[step - LOG_FIRST_STEP]);
	return add(whole, (struct pair){ 2 * s.high, 2 * (s.low + series) });
}

static inline bool has_logarithm(double x)
{
	return x > 0 && x < INFINITY;
}

static double special_logarithm(double x, double nan)
{
	return x == 0 ? range_error(-INFINITY) : x < 0 ? domain_error(nan) : x;
}

double log(double x)
{
	return has_logarithm(x) ? __log_pair(pair_of(x)).high : special_logarithm(x, -NAN);
}

double log2(double x)
{
	return has_logarithm(x) ? multiply(__log_pair(pair_of(x)), LOG2_E).high : special_logarithm(x, -NAN);
}

double log10(double x)
{
	return has_logarithm(x) ? multiply(__log_pair(pair_of(x)), LOG10_E).high : special_logarithm(x, NAN);
}

double log1p(double x)
{
	if (fabs(x) < NEGLIGIBLE * NEGLIGIBLE)
		return x;
	return has_logarithm(1 + x) ? __log_pair(exact_sum(1, x)).high : special_logarithm(1 + x, -NAN);
}

/* ln(x + sqrt(x^2 + offset)) */
static double log_of_sum_with_root(double x, double offset)
{
	if (!isfinite(x))
		return x;
	if (x > LARGE)
		return add(__log_pair(pair_of(x)), LN2).high;
	return __log_pair(add(pair_of(x), square_root(add(exact_product(x, x), pair_of(offset))))).high;
}

double asinh(double x)
{
	return fabs(x) < NEGLIGIBLE ? x : copysign(log_of_sum_with_root(fabs(x), 1), x);
}

double acosh(double x)
{
	return x < 1 ? domain_error(-NAN) : log_of_sum_with_root(x, -1);
}

double atanh(double x)
{
	double size = fabs(x);

	if (size < NEGLIGIBLE || isnan(x))
		return x;
	if (size >= 1)
		return size == 1 ? range_error(x * INFINITY) : domain_error(-NAN);
	return copysign(__log_pair(divide(exact_sum(1, size), exact_sum(1, -size))).high / 2, x);
}
