/* The floating-point routines that compilers call. They are here because kernel code has no SSE. */
#include "real.h"

typedef __int128 int128;

static struct real real_of_unsigned(uint128 value)
{
	return (struct real){ .mantissa = value };
}

static struct real real_of_signed(int128 value)
{
	return (struct real){ .mantissa = value < 0 ? -(uint128)value : (uint128)value, .negative = value < 0 };
}

/* Rounds towards zero. A value out of range is undefined in C. */
static uint128 integer_of_real(struct real number)
{
	uint128 magnitude = 0;

	if (number.exponent > -128 && number.exponent < 128)
		magnitude =
			number.exponent < 0 ? number.mantissa >> -number.exponent : number.mantissa << number.exponent;
	return number.negative ? -magnitude : magnitude;
}

/* `mode` is the compilers' name for the type, and `word` is an integer type of its size. */
#define SUPPORT(type, mode, format, word)                                                      \
	type __floatti##mode(int128 value)                                                     \
	{                                                                                      \
		return REINTERPRET(word, type, __real_pack(real_of_signed(value), format));    \
	}                                                                                      \
	type __floatunti##mode(uint128 value)                                                  \
	{                                                                                      \
		return REINTERPRET(word, type, __real_pack(real_of_unsigned(value), format));  \
	}                                                                                      \
	int128 __fix##mode##ti(type value)                                                     \
	{                                                                                      \
		return integer_of_real(__real_unpack(REINTERPRET(type, word, value), format)); \
	}                                                                                      \
	uint128 __fixuns##mode##ti(type value)                                                 \
	{                                                                                      \
		return __fix##mode##ti(value);                                                 \
	}                                                                                      \
	type __powi##mode##2(type base, int exponent)                                          \
	{                                                                                      \
		type power = 1;                                                                \
                                                                                               \
		for (int rest = exponent; rest; rest /= 2, base *= base)                       \
			if (rest % 2)                                                          \
				power *= base;                                                 \
		return exponent < 0 ? 1 / power : power;                                       \
	}

SUPPORT(float, sf, REAL_FLOAT, uint32_t)
SUPPORT(double, df, REAL_DOUBLE, uint64_t)
SUPPORT(long double, xf, REAL_EXTENDED, uint128)
