/* The inexact functions for float and long double. Both compute in double, with its precision and range. */
#define _GNU_SOURCE
#include <errno.h>
#include <math.h>

static inline float narrow(double result)
{
	float narrowed = result;

	if ((isinf(narrowed) || narrowed == 0) && narrowed != result)
		errno = ERANGE;
	return narrowed;
}

#define UNARY(name)                        \
	float name##f(float x)             \
	{                                  \
		return narrow(name(x));    \
	}                                  \
	long double name##l(long double x) \
	{                                  \
		return name(x);            \
	}

#define BINARY(name)                                      \
	float name##f(float x, float y)                   \
	{                                                 \
		return narrow(name(x, y));                \
	}                                                 \
	long double name##l(long double x, long double y) \
	{                                                 \
		return name(x, y);                        \
	}

UNARY(sin)
UNARY(cos)
UNARY(tan)
UNARY(asin)
UNARY(acos)
UNARY(atan)
UNARY(sinh)
UNARY(cosh)
UNARY(tanh)
UNARY(asinh)
UNARY(acosh)
UNARY(atanh)
UNARY(exp)
UNARY(exp2)
UNARY(exp10)
UNARY(expm1)
UNARY(log)
UNARY(log2)
UNARY(log10)
UNARY(log1p)
UNARY(cbrt)
UNARY(erf)
UNARY(erfc)
UNARY(lgamma)
UNARY(tgamma)
BINARY(atan2)
BINARY(hypot)
BINARY(pow)

void sincosf(float x, float *sine, float *cosine)
{
	*sine = sinf(x);
	*cosine = cosf(x);
}

float sqrtf(float x)
{
	return sqrt(x);
}

/* Programs use this one for its precision, to take roots of 64-bit integers. */
long double sqrtl(long double x)
{
	if (x < 0)
		errno = EDOM;
	__asm__("fsqrt" : "+t"(x));
	return x;
}
