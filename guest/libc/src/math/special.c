/* The error and gamma functions. They are rare, so these are plain series rather than quick ones. */
#include "elementary.h"

/* Below this the series for erf converges quickly, and above it the continued fraction for erfc. */
#define ERF_CROSSOVER 2
/* Beyond this, erfc underflows. */
#define ERFC_LIMIT 28
/* Stirling's series is exact enough from here on. */
#define STIRLING_START 16
/* Beyond this, the gamma function overflows, and below its negative it underflows. */
#define GAMMA_LIMIT 200

int signgam;

/* factor * e^(-x^2) / sqrt(pi) */
static struct scaled times_bell_curve(struct pair factor, double x)
{
	struct scaled result = __exp_scaled(negate(exact_product(x, x)));

	result.value = multiply(multiply(result.value, INVERSE_SQRT_PI), factor);
	return result;
}

/* The factor is 2x (1 + 2x^2 / 3 + (2x^2)^2 / (3 * 5) + ...), whose terms are all positive. */
static struct pair erf_by_series(double x)
{
	struct pair ratio = exact_product(x, 2 * x), term = pair_of(2 * x), sum = term;
	struct scaled result;

	for (int odd = 3; fabs(term.high) > 0x1p-72 * fabs(sum.high); odd += 2) {
		term = divide(multiply(term, ratio), pair_of(odd));
		sum = add(sum, term);
	}
	result = times_bell_curve(sum, x);
	return scale(result.value, power_of_two(result.exponent));
}

/* The factor is 1 / (x + (1/2) / (x + (2/2) / (x + (3/2) / ...))). */
static double erfc_by_fraction(double x)
{
	struct pair denominator = pair_of(x);

	for (int depth = 12 + 400 / (x * x); depth > 0; depth--)
		denominator = add(pair_of(x), divide(pair_of(depth / 2.0), denominator));
	return __round_scaled(times_bell_curve(divide(pair_of(1), denominator), x));
}

double erf(double x)
{
	if (x == 0 || isnan(x))
		return x;
	if (fabs(x) < 0x1p-900)
		return x * M_2_SQRTPI;
	if (fabs(x) < ERF_CROSSOVER)
		return erf_by_series(x).high;
	return copysign(fabs(x) > ERFC_LIMIT / 2 ? 1 : 1 - erfc_by_fraction(fabs(x)), x);
}

double erfc(double x)
{
	if (isnan(x))
		return x;
	if (fabs(x) < ERF_CROSSOVER)
		return subtract(pair_of(1), erf_by_series(x)).high;
	if (x < 0)
		return x < -ERFC_LIMIT / 2 ? 2 : 2 - erfc_by_fraction(-x);
	return x < ERFC_LIMIT ? erfc_by_fraction(x) : isinf(x) ? 0 : range_error(0);
}

/* For positive x. The coefficients are B(2n) / (2n (2n - 1)), from the Bernoulli numbers. */
static struct pair log_gamma_by_stirling(struct pair x)
{
	static const double coefficients[] = {
		43867.0 / 244188, -3617.0 / 122400, 1.0 / 156,	-691.0 / 360360,
		1.0 / 1188,	  -1.0 / 1680,	    1.0 / 1260, -1.0 / 360,
	};
	struct pair skipped = pair_of(1), inverse, sum;
	double series = 0;

	for (; x.high < STIRLING_START; x = add(x, pair_of(1)))
		skipped = multiply(skipped, x);
	inverse = divide(pair_of(1), x);
	for (unsigned int i = 0; i < sizeof(coefficients) / sizeof(*coefficients); i++)
		series = (series + coefficients[i]) * inverse.high * inverse.high;
	sum = add(divide(inverse, pair_of(12)), pair_of(series * inverse.high));
	sum = add(sum, subtract(multiply(add(x, pair_of(-0.5)), __log_pair(x)), x));
	return subtract(add(sum, HALF_LN_2PI), __log_pair(skipped));
}

/*
 * ln |gamma(x)| and the sign, for x that is no pole and not huge.
 * Negative x is reflected: gamma(x) gamma(1 - x) = pi / sin(pi x).
 */
static struct pair log_gamma(double x, int *sign)
{
	struct pair sine;
	long half_units;

	*sign = x < 0 ? -1 : 1;
	if (fabs(x) < 0x1p-70)
		return negate(__log_pair(pair_of(fabs(x))));
	if (x > 0)
		return log_gamma_by_stirling(pair_of(x));
	half_units = nearest_integer(2 * x);
	sine = __sine_pair(half_units & 3, multiply(PI, pair_of(x - half_units / 2.0)));
	*sign = sine.high < 0 ? -1 : 1;
	return subtract(subtract(LN_PI, __log_pair(scale(sine, *sign))), log_gamma_by_stirling(exact_sum(1, -x)));
}

/* Around its zeros at 1 and 2, the terms of Stirling's formula cancel. This is Taylor's series at 1. */
static double log_gamma_near_zero(double x)
{
	const double euler = 0.57721566490153286, zeta3 = 1.2020569031595943, pi2 = M_PI * M_PI;
	double t = x - rint(x), at_one = t * (-euler + t * (pi2 / 12 + t * (-zeta3 / 3 + t * (pi2 * pi2 / 360))));

	return t == 0 ? 0 : x < 1.5 ? at_one : add(pair_of(at_one), __log_pair(exact_sum(1, t))).high;
}

static bool is_pole(double x)
{
	return x <= 0 && floor(x) == x;
}

double lgamma(double x)
{
	signgam = x == 0 && signbit(x) ? -1 : 1;
	if (!isfinite(x))
		return x * x;
	if (is_pole(x))
		return range_error(INFINITY);
	if (fabs(x - 1) < 0x1p-15 || fabs(x - 2) < 0x1p-15)
		return log_gamma_near_zero(x);
	if (x > 0x1p900) {
		double result = x * add(__log_pair(pair_of(x)), pair_of(-1)).high;

		return isinf(result) ? range_error(result) : result;
	}
	return log_gamma(x, &signgam).high;
}

double tgamma(double x)
{
	struct pair logarithm;
	int sign;

	if (isnan(x) || x == INFINITY)
		return x;
	if (is_pole(x))
		return x == 0 ? range_error(1 / x) : domain_error(NAN);
	if (x > GAMMA_LIMIT)
		return range_error(INFINITY);
	logarithm = log_gamma(x, &sign);
	return sign * __round_scaled(__exp_scaled(logarithm));
}
