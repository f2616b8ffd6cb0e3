#include "elementary.h"

/* When two numbers' exponents are further apart than this, the angle is their ratio, or a right one. */
#define MAX_EXPONENT_GAP 100

/* For q from 0 to 1. Around the nearest table entry c: atan q = atan c + atan t, where t = (q - c) / (1 + q c). */
static struct pair atan_of_fraction(struct pair q)
{
	long step = nearest_integer(q.high * ATAN_STEPS);
	struct pair centre = pair_of(step * (1.0 / ATAN_STEPS));
	struct pair t = divide(subtract(q, centre), add(pair_of(1), multiply(q, centre)));
	double square = t.high * t.high;
	double series = -1.0 / 7 + square * (1.0 / 9 + square * (-1.0 / 11 + square * (1.0 / 13)));

	t.low += t.high * square * (-1.0 / 3 + square * (1.0 / 5 + square * series));
	return add(__atan_table[step], t);
}

/* The angle of the point (x, y), from 0 to pi. `y` is not negative, and they are not both 0. */
static double angle_of(struct pair y, struct pair x)
{
	struct pair run = x.high < 0 ? negate(x) : x;
	struct pair angle = y.high <= run.high ? atan_of_fraction(divide(y, run)) :
						 subtract(HALF_PI, atan_of_fraction(divide(run, y)));

	return x.high < 0 ? subtract(PI, angle).high : angle.high;
}

/* sqrt(1 - x^2) */
static struct pair other_side(double x)
{
	return square_root(multiply(exact_sum(1, -x), exact_sum(1, x)));
}

double asin(double x)
{
	if (fabs(x) < NEGLIGIBLE || isnan(x))
		return x;
	return fabs(x) > 1 ? domain_error(NAN) : copysign(angle_of(pair_of(fabs(x)), other_side(x)), x);
}

double acos(double x)
{
	if (isnan(x))
		return x;
	return fabs(x) > 1 ? domain_error(NAN) : angle_of(other_side(x), pair_of(x));
}

double atan(double x)
{
	if (fabs(x) < NEGLIGIBLE || isnan(x))
		return x;
	return copysign(fabs(x) > 0x1p100 ? M_PI_2 : angle_of(pair_of(fabs(x)), pair_of(1)), x);
}

/* `y` is not negative, and neither is NaN. */
static double upper_angle(double y, double x)
{
	double factor;

	if (isinf(y))
		return isinf(x) ? angle_of(pair_of(1), pair_of(copysign(1, x))) : M_PI_2;
	if (y == 0 || isinf(x))
		return signbit(x) ? M_PI : 0;
	if (fabs(x) / y < power_of_two(-MAX_EXPONENT_GAP))
		return M_PI_2;
	if (y / fabs(x) < power_of_two(-MAX_EXPONENT_GAP))
		return signbit(x) ? M_PI : y / x;
	factor = y > 0x1p500 ? 0x1p-600 : y < 0x1p-500 ? 0x1p600 : 1;
	return angle_of(pair_of(y * factor), pair_of(x * factor));
}

double atan2(double y, double x)
{
	return isnan(x) || isnan(y) ? x + y : copysign(upper_angle(fabs(y), x), y);
}
