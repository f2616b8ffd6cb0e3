/* Powers and roots. */
#include "elementary.h"

/* Up to this exponent, multiplying is quicker than the logarithm, and exact if the result can be. */
#define MAX_MULTIPLIED_POWER 32
/* And such a power of a number this near to 1 stays in a pair's range. */
#define MAX_MULTIPLIED_BASE 0x1p28

static bool is_odd_integer(double y)
{
	return fabs(y) < 0x1p53 && (long)y == y && (long)y & 1;
}

static double multiplied_power(double base, int exponent)
{
	struct pair power = pair_of(base);

	for (int bit = 30 - __builtin_clz(exponent); bit >= 0; bit--) {
		power = multiply(power, power);
		if (exponent >> bit & 1)
			power = multiply(power, pair_of(base));
	}
	return power.high;
}

/* `x` is not negative, `y` is not 0, and neither is NaN. */
static double power_of_magnitude(double x, double y)
{
	struct pair logarithm;

	if (x == 1)
		return 1;
	if (x == 0 && y < 0 && isfinite(y))
		return range_error(INFINITY);
	if (x == 0 || isinf(x) || isinf(y))
		return (x < 1) == (y < 0) ? INFINITY : 0;
	if (y >= 1 && y <= MAX_MULTIPLIED_POWER && (int)y == y && x < MAX_MULTIPLIED_BASE &&
	    x > 1 / MAX_MULTIPLIED_BASE)
		return y == 2 ? x * x : multiplied_power(x, y);
	logarithm = __log_pair(pair_of(x));
	/* A huge exponent would overflow in a pair's product, and the result is out of range anyway. */
	logarithm = fabs(y) > 0x1p70 ? pair_of(y * logarithm.high) : multiply(logarithm, pair_of(y));
	return __round_scaled(__exp_scaled(logarithm));
}

double pow(double x, double y)
{
	if (y == 0 || x == 1)
		return 1;
	if (isnan(x) || isnan(y))
		return x + y;
	if (!signbit(x))
		return power_of_magnitude(x, y);
	if (x < 0 && isfinite(x) && trunc(y) != y)
		return domain_error(-NAN);
	return is_odd_integer(y) ? -power_of_magnitude(-x, y) : power_of_magnitude(-x, y);
}

double sqrt(double x)
{
	return x < 0 ? domain_error(-NAN) : hardware_sqrt(x);
}

double cbrt(double x)
{
	if (x == 0 || !isfinite(x))
		return x;
	return copysign(exp_pair(divide(__log_pair(pair_of(fabs(x))), pair_of(3))).high, x);
}

double hypot(double x, double y)
{
	double larger = fabs(x) > fabs(y) ? fabs(x) : fabs(y);
	/* Keeps the squares in range. */
	int shift = larger > 0x1p400 ? -700 : larger < 0x1p-400 ? 700 : 0;

	if (isinf(x) || isinf(y))
		return INFINITY;
	if (isnan(x) || isnan(y))
		return x + y;
	x *= power_of_two(shift);
	y *= power_of_two(shift);
	larger = square_root(add(exact_product(x, x), exact_product(y, y))).high * power_of_two(-shift);
	return isinf(larger) ? range_error(larger) : larger;
}
