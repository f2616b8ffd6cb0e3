#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
	volatile size_t huge = SIZE_MAX / 2;
	char *first = malloc(0), *second = malloc(0), *large = malloc(5 << 20), *text = NULL;
	long *zeroed = calloc(5, sizeof(*zeroed)), sum = 0;
	void *aligned;

	printf("%d %d\n", first && second, first != second);
	free(first);
	free(second);
	free(NULL);

	large[(5 << 20) - 1] = 9;
	printf("%d %ld\n", large[(5 << 20) - 1], zeroed[4]);
	free(large);

	for (int length = 0; length < 300; length++) {
		text = realloc(text, length + 1);
		text[length] = length % 100;
	}
	for (int i = 0; i < 300; i++)
		sum += text[i];
	text = realloc(text, 10);
	printf("%ld %d\n", sum, text[9]);

	printf("%p %p %p %p", malloc(huge), malloc(2 * huge + 1), calloc(huge, 4), realloc(text, huge));
	printf(" %d %d\n", errno == ENOMEM, text[9]);
	printf("%p\n", realloc(text, 0));
	free(zeroed);

	for (size_t alignment = 8; alignment <= 16384; alignment *= 2) {
		void *other = aligned_alloc(alignment, 3 * alignment);
		int error = posix_memalign(&aligned, alignment, 70);

		printf("%d:%zu:%zu ", error, (size_t)aligned % alignment, (size_t)other % alignment);
		free(aligned);
		free(other);
	}
	printf("%d\n", posix_memalign(&aligned, 24, 8) == EINVAL);
	return 0;
}
