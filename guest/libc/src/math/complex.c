/* Complex arithmetic by the textbook formulas, without Annex G's rules for infinities. */
#include <complex.h>
#include <math.h>

/* The parts of a complex number, and the routines that compilers call to multiply and divide. */
#define ARITHMETIC(type, suffix, mode)                                  \
	type creal##suffix(type complex z)                              \
	{                                                               \
		return __real__ z;                                      \
	}                                                               \
	type cimag##suffix(type complex z)                              \
	{                                                               \
		return __imag__ z;                                      \
	}                                                               \
	type cabs##suffix(type complex z)                               \
	{                                                               \
		return hypot(__real__ z, __imag__ z);                   \
	}                                                               \
	type carg##suffix(type complex z)                               \
	{                                                               \
		return atan2(__imag__ z, __real__ z);                   \
	}                                                               \
	type complex conj##suffix(type complex z)                       \
	{                                                               \
		return ~z;                                              \
	}                                                               \
	type complex __mul##mode##3(type a, type b, type c, type d)     \
	{                                                               \
		return __builtin_complex(a * c - b * d, a * d + b * c); \
	}                                                               \
	type complex __div##mode##3(type a, type b, type c, type d)     \
	{                                                               \
		return quotient(a, b, c, d);                            \
	}

/* (a + bi) / (c + di), by Smith's method: dividing through by the larger of c and d keeps the squares in range. */
static double complex quotient(double a, double b, double c, double d)
{
	double ratio;

	if (c == 0 && d == 0)
		return CMPLX(a / c, b / c);
	if (fabs(c) < fabs(d))
		return quotient(b, -a, d, -c);
	ratio = d / c;
	return CMPLX((a + b * ratio) / (c + d * ratio), (b - a * ratio) / (c + d * ratio));
}

ARITHMETIC(double, , dc)
ARITHMETIC(float, f, sc)

double complex cexp(double complex z)
{
	double size = exp(creal(z));

	return CMPLX(size * cos(cimag(z)), size * sin(cimag(z)));
}

float complex cexpf(float complex z)
{
	return cexp(z);
}

double complex clog(double complex z)
{
	return CMPLX(log(cabs(z)), carg(z));
}

double complex cpow(double complex base, double complex exponent)
{
	return base == 0 ? exponent == 0 : cexp(exponent * clog(base));
}

/* The larger part comes from a sum, and the smaller from it, so that nothing cancels. */
double complex csqrt(double complex z)
{
	double larger = sqrt(cabs(z) / 2 + fabs(creal(z)) / 2);
	double smaller = larger == 0 ? 0 : fabs(cimag(z)) / (2 * larger);

	if (creal(z) < 0)
		return CMPLX(smaller, copysign(larger, cimag(z)));
	return CMPLX(larger, copysign(smaller, cimag(z)));
}
