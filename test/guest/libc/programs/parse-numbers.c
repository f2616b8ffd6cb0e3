#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const integers[] = {
	"0",
	"  -42x",
	"+0x1F",
	"0x",
	"0755",
	"089",
	"zz",
	"",
	"-",
	"9223372036854775807",
	"9223372036854775808",
	"-9223372036854775808",
	"-9223372036854775809",
	"18446744073709551615",
	"18446744073709551616",
};

static const char *const reals[] = {
	"0.1",
	"-0",
	" 1e23",
	"1.e",
	".5e+1x",
	".",
	"1e400",
	"1e-400",
	"4.9e-324",
	"2.4703282292062327e-324",
	"2.4703282292062328e-324",
	"2.2250738585072011e-308",
	"1.7976931348623158e308",
	"1.7976931348623159e308",
	"9007199254740993",
	"9007199254740993.00000000000000000000000000000000000000001",
	"1.00000005960464477539062501",
	"0x1.8p1",
	"0x.1",
	"0xg",
	"0x1.00000000000008000000000000001p0",
	"-Infinity",
	"infinit",
	"nan(abc)",
	"NAN(",
	"1e99999999999",
	"0e99999999999",
	"0.000000000000000000000000000001e30",
};

int main(void)
{
	char *end;

	for (size_t i = 0; i < sizeof(integers) / sizeof(*integers); i++) {
		long value;

		errno = 0;
		value = strtol(integers[i], &end, 0);
		printf("[%s] %ld [%s] %d", integers[i], value, end, errno);
		printf(" %lu %lld %d\n", strtoul(integers[i], NULL, 10), strtoll(integers[i], NULL, 36),
		       atoi(integers[i]));
	}
	for (size_t i = 0; i < sizeof(reals) / sizeof(*reals); i++) {
		double value;

		errno = 0;
		value = strtod(reals[i], &end);
		printf("[%s] %a [%s] %d", reals[i], value, end, errno);
		printf(" %a\n", strtof(reals[i], NULL));
	}
	return 0;
}
