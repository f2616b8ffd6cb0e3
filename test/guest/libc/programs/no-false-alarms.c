/* Every buffer here is partly uninitialized, right beside the bytes that a routine needs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

struct padded {
	char tag;
	long key;
	char unset[20];
};

struct bulky {
	int key;
	char unset[5000];
};

static char *on_heap(const char *text, size_t length)
{
	return memcpy(malloc(64), text, length);
}

static int by_key(const void *a, const void *b)
{
	return ((const struct padded *)a)->key - ((const struct padded *)b)->key;
}

static int by_bulky_key(const void *a, const void *b)
{
	return ((const struct bulky *)a)->key - ((const struct bulky *)b)->key;
}

static void terminated_strings(void)
{
	char *text = on_heap("12 ab", 6), *other = on_heap("12", 3), *copy = malloc(64), on_stack[16];

	printf("%zu %d %d %p %p", strlen(text), strcmp(text, other), strncmp(text, text, 64), strchr(text, 'x'),
	       strstr(other, text));
	printf(" %s %s %zu %zu\n", strrchr(text, 'a'), (char *)memchr(text, 'b', 64), strspn(other, text),
	       strcspn(text, "x"));
	puts(strncat(strcat(strcpy(copy, text), other), other, 30));
	puts(strncpy(on_stack, text, sizeof(on_stack)));
	free(copy);
	copy = strndup(text, 64);
	printf("%s %d %g %d\n", strtok(copy, " "), atoi(other), atof(other), sscanf(text, "%*d %s", on_stack));
	free(copy);
	free(other);
	free(text);
}

static void unterminated_strings(void)
{
	char *text = on_heap("25,x", 4), *output = malloc(64);
	wchar_t *wide = wmemcpy(malloc(64), L"ab", 2);

	printf("%.4s %.2ls %zu %d %ld %g ", text, wide, strnlen(text, 4), strncmp(text, "25,x", 4),
	       strtol(text, NULL, 0), strtod(text, NULL));
	fwrite(text, 1, 4, stdout);
	snprintf(output, 64, "%5d%.1s", 1, text);
	puts(output);
	free(output);
	free(wide);
	free(text);
}

static void moved_data(void)
{
	struct padded *items = malloc(6 * sizeof(*items));
	struct bulky *bulky = malloc(2 * sizeof(*bulky));

	for (int i = 0; i < 5; i++) {
		items[i].tag = 'a' + i;
		items[i].key = i * 3 % 5;
	}
	qsort(items, 5, sizeof(*items), by_key);
	memmove(items + 1, items, 5 * sizeof(*items));
	items = realloc(items, 100 * sizeof(*items));
	for (int i = 0; i < 6; i++)
		printf("%c%ld ", items[i].tag, items[i].key);
	bulky[0].key = 2;
	bulky[1].key = 1;
	qsort(bulky, 2, sizeof(*bulky), by_bulky_key);
	printf("%d\n", bulky[0].key);
	free(bulky);
	free(items);
}

/* kmemcheck loses the last byte of an ordinary write that crosses a page. */
static void across_pages(void)
{
	char *pages = aligned_alloc(4096, 3 * 4096);
	int sum = 0;

	memset(pages + 4096 - 13, 1, 30);
	memcpy(pages + 8192 - 13, pages + 4096 - 13, 30);
	for (int i = -13; i < 17; i++)
		sum += pages[4096 + i] + pages[8192 + i];
	printf("%d\n", sum);
	free(pages);
}

int main(void)
{
	terminated_strings();
	unterminated_strings();
	moved_data();
	across_pages();
	return 0;
}
