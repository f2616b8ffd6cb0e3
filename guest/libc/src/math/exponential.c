/* exp and the hyperbolic functions. */
#define _GNU_SOURCE
#include "elementary.h"

/* Beyond this, exp is far outside a double's range. */
#define EXP_LIMIT 1400
/* Beyond this, e^-x is lost beside e^x, and 1 beside either. */
#define HYPERBOLIC_LIMIT 50

/* x = steps * ln 2 / 32 + r. The table gives the first factor, and Taylor's series e^r. */
struct scaled __exp_scaled(struct pair x)
{
	struct pair r, base, product, sum;
	double series;
	long steps;

	if (fabs(x.high) > EXP_LIMIT)
		x = pair_of(copysign(EXP_LIMIT, x.high));
	steps = nearest_integer(x.high * (EXP_STEPS * M_LOG2E));
	r = exact_sum(x.high - steps * (LN2_HEAD / EXP_STEPS), x.low - steps * (LN2_TAIL / EXP_STEPS));
	series = 1.0 / 120 + r.high * (1.0 / 720 + r.high * (1.0 / 5040 + r.high * (1.0 / 40320)));
	series = 1.0 / 2 + r.high * (1.0 / 6 + r.high * (1.0 / 24 + r.high * series));
	series = r.low + r.high * (r.low + r.high * series);

	base = __exp_table[steps & (EXP_STEPS - 1)];
	product = exact_product(base.high, r.high);
	sum = ordered_sum(base.high, product.high);
	sum.low += product.low + base.low + base.low * r.high + base.high * series;
	return (struct scaled){ ordered_sum(sum.high, sum.low), (steps & -EXP_STEPS) / EXP_STEPS };
}

double __round_scaled(struct scaled number)
{
	struct real wide;
	double result;
	int old_errno;

	if (number.exponent > -900 && number.exponent < 900)
		return number.value.high * power_of_two(number.exponent);
	/* A subnormal result has fewer bits, so the low half must break the ties of a second rounding. */
	wide = real_of_double(number.value.high);
	wide.mantissa <<= 3;
	wide.exponent += number.exponent - 3;
	if (number.value.low != 0)
		wide.mantissa += (number.value.low < 0) == wide.negative ? 1 : -1;
	old_errno = errno;
	result = double_of_real(wide);
	/* Only an underflow all the way to 0 counts as an error. */
	if (result != 0 && isfinite(result))
		errno = old_errno;
	return result;
}

/* base^x, given the base's logarithm. */
static inline double exponential(double x, struct pair log_of_base)
{
	if (!isfinite(x))
		return x < 0 ? 0 : x;
	return __round_scaled(__exp_scaled(fabs(x) > 2 * EXP_LIMIT ? pair_of(x) : multiply(pair_of(x), log_of_base)));
}

double exp(double x)
{
	if (!isfinite(x))
		return x < 0 ? 0 : x;
	return __round_scaled(__exp_scaled(pair_of(x)));
}

double exp2(double x)
{
	return exponential(x, LN2);
}

double exp10(double x)
{
	return exponential(x, LN10);
}

static struct pair expm1_pair(double x)
{
	return add(exp_pair(pair_of(x)), pair_of(-1));
}

double expm1(double x)
{
	if (fabs(x) < NEGLIGIBLE)
		return x * (x / 2) == 0 ? x : x + x * (x / 2);
	if (fabs(x) < HYPERBOLIC_LIMIT)
		return expm1_pair(x).high;
	return x < 0 ? -1 : exp(x);
}

/* e^|x| / 2, which is in range a little further than e^|x|. */
static double half_exp(double x)
{
	struct scaled result;

	if (!isfinite(x))
		return x * x;
	result = __exp_scaled(pair_of(fabs(x)));
	result.exponent--;
	return __round_scaled(result);
}

double sinh(double x)
{
	struct pair rise;

	if (fabs(x) < NEGLIGIBLE)
		return x;
	if (!(fabs(x) < HYPERBOLIC_LIMIT))
		return copysign(half_exp(x), x);
	rise = expm1_pair(fabs(x));
	return copysign(add(rise, divide(rise, add(rise, pair_of(1)))).high / 2, x);
}

double cosh(double x)
{
	struct pair power;

	if (!(fabs(x) < HYPERBOLIC_LIMIT))
		return half_exp(x);
	power = exp_pair(pair_of(x));
	return add(power, divide(pair_of(1), power)).high / 2;
}

double tanh(double x)
{
	struct pair rise;

	if (fabs(x) < NEGLIGIBLE || isnan(x))
		return x;
	if (fabs(x) > HYPERBOLIC_LIMIT)
		return copysign(1, x);
	rise = expm1_pair(2 * fabs(x));
	return copysign(divide(rise, add(rise, pair_of(2))).high, x);
}
