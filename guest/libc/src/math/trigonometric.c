#define _GNU_SOURCE
#include "elementary.h"

/* quarter_turns * pi/2 + angle, with the angle at most pi/4 in magnitude. */
struct reduced {
	int quarter_turns;
	struct pair angle;
};

/* 64 bits of 2 / pi, from this bit of the table on. */
static inline uint64_t two_over_pi_from(unsigned int bit)
{
	const uint64_t *words = __two_over_pi + bit / 64;

	return ((uint128)words[0] << 64 | words[1]) << bit % 64 >> 64;
}

/*
 * Multiplies by 2 / pi in fixed point, exactly enough for any double. The constant's higher bits would add only
 * whole turns, so 192 bits are taken from the first that matters.
 */
static struct reduced reduce(double x)
{
	uint64_t bits = bits_of_double(x), mantissa = (bits & ((1ul << 52) - 1)) | 1ul << 52;
	int exponent = (int)(bits >> 52 & 0x7ff) - 1075, first_bit = exponent + 62;
	const long piece = (1l << 43) - 1;
	struct pair fraction;
	uint128 turns;
	__int128 rest;

	if (fabs(x) <= M_PI_4)
		return (struct reduced){ 0, pair_of(x) };
	/* In units of 2^-128 whole turns. */
	turns = (uint128)(mantissa * two_over_pi_from(first_bit)) << 64;
	turns += (uint128)mantissa * two_over_pi_from(first_bit + 64);
	turns += (uint128)mantissa * two_over_pi_from(first_bit + 128) >> 64;
	if (x < 0)
		turns = -turns;

	rest = turns << 2;
	fraction = exact_sum((long)(rest >> 86) * 0x1p-42, ((long)(rest >> 43) & piece) * 0x1p-85);
	fraction = add(fraction, pair_of(((long)rest & piece) * 0x1p-128));
	return (struct reduced){ (turns >> 126) + (rest < 0), multiply(fraction, HALF_PI) };
}

/* Around the nearest table entry a: f(a + t) = f(a) cos t + f'(a) sin t, with Taylor's series for the small t. */
struct pair __sine_pair(int quarter_turns, struct pair angle)
{
	long step = nearest_integer(angle.high * SINE_STEPS);
	struct sine_cosine entry = __sine_table[step < 0 ? -step : step];
	struct pair sine = step < 0 ? negate(entry.sine) : entry.sine;
	struct pair value = quarter_turns & 1 ? entry.cosine : sine;
	struct pair slope = quarter_turns & 1 ? negate(sine) : entry.cosine;
	struct pair t = ordered_sum(angle.high - step * (1.0 / SINE_STEPS), angle.low), result;
	double square = t.high * t.high;
	double cosine_less_1 =
		square * (-1.0 / 2 + square * (1.0 / 24 + square * (-1.0 / 720 + square * (1.0 / 40320))));
	double sine_less_t =
		t.high * square * (-1.0 / 6 + square * (1.0 / 120 + square * (-1.0 / 5040 + square * (1.0 / 362880))));

	result = add(value, multiply(slope, t));
	result = ordered_sum(result.high, result.low + (value.high * cosine_less_1 + slope.high * sine_less_t));
	return quarter_turns & 2 ? negate(result) : result;
}

static double special_angle(double x)
{
	return isinf(x) ? domain_error(-NAN) : x;
}

double sin(double x)
{
	struct reduced reduced;

	if (fabs(x) < NEGLIGIBLE || !isfinite(x))
		return special_angle(x);
	reduced = reduce(x);
	return __sine_pair(reduced.quarter_turns, reduced.angle).high;
}

double cos(double x)
{
	struct reduced reduced;

	if (!isfinite(x))
		return special_angle(x);
	reduced = reduce(x);
	return __sine_pair(reduced.quarter_turns + 1, reduced.angle).high;
}

double tan(double x)
{
	struct reduced reduced;
	struct pair sine;

	if (fabs(x) < NEGLIGIBLE || !isfinite(x))
		return special_angle(x);
	reduced = reduce(x);
	sine = __sine_pair(reduced.quarter_turns, reduced.angle);
	return divide(sine, __sine_pair(reduced.quarter_turns + 1, reduced.angle)).high;
}

void sincos(double x, double *sine, double *cosine)
{
	*sine = sin(x);
	*cosine = cos(x);
}
