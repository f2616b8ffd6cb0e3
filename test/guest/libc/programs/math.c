#include <complex.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define ENTRY(name, digits)                  \
	{                                    \
#name, name, name##f, digits \
	}

/* glibc's own error in some functions exceeds the last place, so those are compared to fewer digits. */
static const struct {
	const char *name;
	double (*of_double)(double);
	float (*of_float)(float);
	int digits;
} functions[] = {
	ENTRY(sin, 17),	   ENTRY(cos, 17),   ENTRY(tan, 17),  ENTRY(asin, 17),	ENTRY(acos, 17),  ENTRY(atan, 17),
	ENTRY(exp, 17),	   ENTRY(exp2, 17),  ENTRY(log, 17),  ENTRY(log2, 17),	ENTRY(sqrt, 17),  ENTRY(log10, 13),
	ENTRY(sinh, 13),   ENTRY(cosh, 13),  ENTRY(tanh, 13), ENTRY(asinh, 13), ENTRY(acosh, 13), ENTRY(atanh, 13),
	ENTRY(expm1, 13),  ENTRY(log1p, 13), ENTRY(cbrt, 13), ENTRY(erf, 13),	ENTRY(erfc, 13),  ENTRY(lgamma, 13),
	ENTRY(tgamma, 13), ENTRY(floor, 17), ENTRY(ceil, 17), ENTRY(trunc, 17), ENTRY(round, 17), ENTRY(rint, 17),
};

static void print_result(double result, int digits)
{
	printf(" %.*g%s", digits, result, errno == EDOM ? "(domain)" : errno == ERANGE ? "(range)" : "");
	errno = 0;
}

static void one_argument(void)
{
	static const double arguments[] = { -0.0, 1e-10, 0.3, -0.7, 1, 1.000001, -2.5, 10, 1000, 1e22, -INFINITY, NAN };

	for (size_t i = 0; i < COUNT(functions); i++) {
		printf("%s %.5g", functions[i].name, functions[i].of_float(0.6f));
		errno = 0;
		for (size_t j = 0; j < COUNT(arguments); j++)
			print_result(functions[i].of_double(arguments[j]), functions[i].digits);
		putchar('\n');
	}
}

static void two_arguments(void)
{
	static const double pairs[][2] = { { 2, 10 },	     { 10, -3 },  { 1.05, 360 }, { -8, 1.0 / 3 }, { -2, 3 },
					   { 0, -1 },	     { -0.0, 3 }, { 7.5, 5 },	 { 1e300, 7 },	  { 0.5, 1074 },
					   { -1, INFINITY }, { NAN, 0 },  { 3, 0 } };
	double (*const binary[])(double, double) = { pow, atan2, hypot, fmod, remainder, fmax, fmin, fdim, copysign };

	for (size_t i = 0; i < COUNT(pairs); i++) {
		for (size_t j = 0; j < COUNT(binary); j++)
			print_result(binary[j](pairs[i][0], pairs[i][1]), binary[j] == hypot ? 13 : 17);
		putchar('\n');
	}
}

int main(void)
{
	double complex z = 3 - 4 * I, results[] = { z * z, 1 / z, csqrt(z), cexp(z), clog(z), cpow(z, 0.5 + I) };
	double whole, fraction = modf(-3.75, &whole);
	int exponent, quotient;

	one_argument();
	two_arguments();
	printf("%g %g %g ", whole, fraction, frexp(DBL_TRUE_MIN, &exponent));
	printf("%d %g ", exponent, remquo(29, -3, &quotient));
	printf("%d %a %a %d %g\n", quotient % 8, ldexp(1.5, -1074), scalbnf(1, 200), ilogb(0.1), logb(1024));
	printf("%a %a %a %a\n", nextafter(1, 0), nextafter(1, 2), nextafter(INFINITY, 0), nextafterf(0, -1));
	printf("%a %a %ld %ld %g\n", fma(0.1, 10, -1), fmaf(0.1f, 10, -1), lround(-2.5), lrint(2.5),
	       round(0.49999999999999994));
	printf("%d %d %d %d\n", isinf(-HUGE_VAL), !!signbit(-0.0), fpclassify(DBL_TRUE_MIN) == FP_SUBNORMAL,
	       isnan(nan("")) != 0);
	printf("%.17g %.17g %.17g %.17g\n", log10(1000), cbrt(-8), tgamma(11), pow(10, 15));
	for (size_t i = 0; i < COUNT(results); i++)
		printf("%.12g%+.12gi ", creal(results[i]), cimag(results[i]));
	printf("%g\n", cabs(z));
	return 0;
}
