#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

int main(void)
{
	char word[16] = "", other[16] = "", byte = 0, *allocated;
	int a = 0, b = 0, c = 0, count;
	unsigned char small = 0;
	long long large = 0;
	long double extended = 0;
	double real = 0;
	float single = 0;
	wchar_t wide[8];
	void *pointer;

	count = sscanf("12 0x1f 017", "%i%i%i", &a, &b, &c);
	printf("%d: %d %d %d\n", count, a, b, c);
	count = sscanf("20240229", "%4d%2d%2d", &a, &b, &c);
	printf("%d: %d %d %d\n", count, a, b, c);
	count = sscanf("#ff80 -9000000000 0x40", "#%2hhx%*x %lld %p", &small, &large, &pointer);
	printf("%d: %d %lld %p\n", count, small, large, pointer);
	count = sscanf("1.5e3,-.25 0.1", "%lf,%f%Lf", &real, &single, &extended);
	printf("%d: %g %g %.21Lg\n", count, real, single, extended);
	count = sscanf("key = some value; rest", "%15[a-z] = %15[^;];%n%c", word, other, &a, &byte);
	printf("%d: [%s] [%s] %d [%c]\n", count, word, other, a, byte);
	count = sscanf("]-x abcdefgh", "%[]-]x%3s", word, other);
	printf("%d: [%s] [%s]\n", count, word, other);
	count = sscanf("50 % wide a-word-longer-than-the-first-allocation", "%d %% %7ls %ms", &a, wide, &allocated);
	printf("%d: %d %ls %s\n", count, a, wide, allocated);
	free(allocated);

	printf("%d %d %d", sscanf("", "%d", &a), sscanf("  ", "%s", word), sscanf("x", "%d", &a));
	printf(" %d %d %d\n", sscanf("1", "%d %d", &a, &b), sscanf("1;2", "%d,%d", &a, &b), sscanf("-", "%d", &a));
	return 0;
}
