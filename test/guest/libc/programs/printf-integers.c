#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stddef.h>
#include <stdio.h>
#include <wchar.h>

int main(void)
{
	static const char *const formats[] = { "%d",	"%5d",	 "%-5d", "%05d", "%+d",	  "% d", "%.0d",
					       "%8.3d", "%+08d", "%u",	 "%#o",	 "%#.0o", "%#x", "%#08X",
					       "%hhd",	"%hhu",	 "%hd",	 "%hx",	 "%i",	  "%'d" };
	static const int values[] = { 0, 7, -42, 70000, INT_MIN };
	char text[8];
	int count = 0;
	long wide_count = 0;

	for (size_t i = 0; i < sizeof(formats) / sizeof(*formats); i++) {
		for (size_t j = 0; j < sizeof(values) / sizeof(*values); j++) {
			putchar('|');
			printf(formats[i], values[j]);
		}
		printf("| %s\n", formats[i]);
	}
	printf("%ld %llu %zu %td %jd %lx %lo\n", LONG_MIN, ULLONG_MAX, SIZE_MAX, (ptrdiff_t)-1, INTMAX_MAX, -1L, -1L);
	printf("%" PRId64 " %" PRIu8 " %" PRIx32 " %" PRIuPTR "\n", INT64_MIN, UINT8_MAX, UINT32_MAX, UINTPTR_MAX);
	printf("%p %p %10p|%-10p|\n", (void *)0x1234, NULL, NULL, (void *)1);
	printf("%s|%8s|%-8s|%.2s|%c|%3c|%-3c|%%|%s|%.3s|\n", "a", "right", "left", "cut", 'x', 'y', 'z', NULL, NULL);
	printf("%*d|%*d|%.*d|%.*s|\n", 4, 1, -4, 2, 3, 5, -1, "all");
	printf("%2$s %1$d %3$.1f %2$s %1$*4$d\n", 1, "two", 3.0, 5);
	printf("%ls|%5ls|%.2ls|%lc\n", L"wide", L"ab", L"abc", L'w');
	printf("abc%n%5d%ln\n", &count, 1, &wide_count);
	printf("%d %ld\n", count, wide_count);
	errno = ENOENT;
	printf("%m\n");

	count = snprintf(text, sizeof(text), "%s-%d", "truncated", 12345);
	printf("%d %s %d\n", count, text, snprintf(NULL, 0, "%2000d", 1));
	printf(" %d\n", printf("%1100s", "beyond the buffer"));
	fputs("stdout, ", stdout);
	fputs("stderr, ", stderr);
	fwrite("stdout\n", 1, 7, stdout);
	return 0;
}
