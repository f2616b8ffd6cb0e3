#include <float.h>
#include <math.h>
#include <stdio.h>

int main(void)
{
	static const double values[] = { 0,	  -0.0,		1,	   0.1,	       0.5,
					 1.5,	  2.5,		0.125,	   9.9999995,  999999.5,
					 1e-5,	  1e-4,		123456789, -1234.5678, 1e23,
					 DBL_MIN, DBL_TRUE_MIN, INFINITY,  NAN };
	static const long double extended[] = { 0.1L, -1.0L / 3, 0xf.fffffffffffffffp60L, 1e-4000L };

	for (size_t i = 0; i < sizeof(values) / sizeof(*values); i++) {
		double x = values[i];

		printf("%f %.0f %.2f %#.0f %e %.0E %g %#.3g %.17G", x, x, x, x, x, x, x, x, x);
		printf(" %a %.1A %+012.3f|% -10.1e|\n", x, x, x, x);
	}
	printf("%f\n%.60f\n%.60e\n", DBL_MAX, 0.1, DBL_TRUE_MIN);
	for (size_t i = 0; i < sizeof(extended) / sizeof(*extended); i++)
		printf("%d %.25Lf %Le %.21Lg %La %.2La %d\n", 1, extended[i], extended[i], extended[i], extended[i],
		       extended[i], 2);
	printf("%g %g %g %g %g %g %g %g %g %g\n", 1., 2., 3., 4., 5., 6., 7., 8., 9., 10.);
	return 0;
}
