#include <bits/shared-string.h>

/* Programs print what strcmp returns: -1, 0 or 1 in Linux, the bytes' difference in glibc. */
static inline int order(unsigned char a, unsigned char b)
{
#ifdef __KERNEL__
	return (a > b) - (a < b);
#else
	return a - b;
#endif
}

static inline int lower(unsigned char character)
{
	return character >= 'A' && character <= 'Z' ? character + ('a' - 'A') : character;
}

int strcmp(const char *a, const char *b)
{
	for (size_t i = 0;; i++) {
		char left = a[i], right = b[i];

		if (left != right || !left)
			return order(left, right);
	}
}

int strncmp(const char *a, const char *b, size_t limit)
{
	for (size_t i = 0; i < limit; i++) {
		char left = a[i], right = b[i];

		if (left != right || !left)
			return order(left, right);
	}
	return 0;
}

int strncasecmp(const char *a, const char *b, size_t limit)
{
	for (size_t i = 0; i < limit; i++) {
		int left = lower(a[i]), right = lower(b[i]);

		if (left != right || !left)
			return left - right;
	}
	return 0;
}

int strcasecmp(const char *a, const char *b)
{
	return strncasecmp(a, b, (size_t)-1);
}
