#include <stdio.h>
#include <stdlib.h>

struct record {
	int key, order;
};

static int by_key(const void *a, const void *b)
{
	return ((const struct record *)a)->key - ((const struct record *)b)->key;
}

static void sort_and_print(struct record *records, int count)
{
	unsigned int hash = 0;

	for (int i = 0; i < count; i++)
		records[i] = (struct record){ rand() % 10, i };
	qsort(records, count, sizeof(*records), by_key);
	for (int i = 0; i < count; i++)
		hash = hash * 31 + records[i].order;
	printf("%d records: %x\n", count, hash);
}

int main(void)
{
	static struct record many[4100];
	struct record *on_heap = malloc(40 * sizeof(*on_heap));
	unsigned int seed = 7;

	for (int count = 0; count < 5; count++)
		sort_and_print(many, count);
	sort_and_print(many, 4100);
	sort_and_print(on_heap, 40);
	for (int key = -1; key <= 10; key += 3) {
		struct record *found = bsearch(&(struct record){ key, 0 }, on_heap, 40, sizeof(*on_heap), by_key);

		printf("%d ", found ? found->order : -1);
	}
	free(on_heap);

	srand(42);
	printf("\n%d ", rand());
	srandom(4000000000u);
	srand48(3);
	printf("%ld %d ", random(), rand_r(&seed));
	printf("%.17g ", drand48());
	printf("%ld\n", lrand48());
	return 0;
}
