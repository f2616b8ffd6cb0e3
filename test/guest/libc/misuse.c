/* Each function misuses the library in one way. The first argument names the one to run. */
#include <assert.h>
#include <kmemcheck.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct item {
	int key, value;
};

/* Three bytes of text, and no terminator. */
static char *unterminated(void)
{
	return memcpy(malloc(16), "abc", 3);
}

static int by_key(const void *a, const void *b)
{
	return ((const struct item *)a)->key - ((const struct item *)b)->key;
}

static int measure(void)
{
	return strlen(unterminated());
}

static int print(void)
{
	return printf("%s\n", unterminated());
}

static int put(void)
{
	return puts(unterminated());
}

static int write_one_too_many(void)
{
	return fwrite(unterminated(), 1, 4, stdout);
}

static int compare_one_too_many(void)
{
	return memcmp(unterminated(), "abcd", 4);
}

static int read_after_move(void)
{
	char *text = unterminated();

	memmove(text + 1, text, 9);
	return text[3] + text[4];
}

static int read_after_sort(void)
{
	struct item *items = malloc(2 * sizeof(*items));

	items[0].key = 2;
	items[1] = (struct item){ 1, 1 };
	qsort(items, 2, sizeof(*items), by_key);
	return items[0].value + items[1].value;
}

static int read_after_moving_realloc(void)
{
	char *text = realloc(unterminated(), 1000);

	return text[2] + text[3];
}

static int read_growth_of_calloc(void)
{
	char *bytes = realloc(calloc(4, 1), 8);

	return bytes[3] + bytes[4];
}

static int read_before_realloc(void)
{
	char *old = unterminated();

	return realloc(old, 1000) ? old[0] : 0;
}

static int read_freed_across_sort(void)
{
	struct item *items = calloc(2, sizeof(*items));
	char *text = unterminated();

	free(text);
	items[0].key = 1;
	qsort(items, 2, sizeof(*items), by_key);
	return text[0];
}

static int read_marked_freed(void)
{
	char *pool = malloc(16);

	kmemcheck_mark_initialized(pool, 16);
	kmemcheck_mark_freed(pool + 8, 8);
	printf("%d %d", kmemcheck_is_obj_initialized(pool, 8), kmemcheck_is_obj_initialized(pool, 9));
	return pool[7] + pool[8];
}

static int fail_assertion(void)
{
	printf("unfinished line, ");
	assert(1 + 1 == 3);
	return 0;
}

static int call_abort(void)
{
	abort();
}

static int raise_unhandled(void)
{
	return raise(SIGTERM);
}

static int realloc_freed(void)
{
	char *text = unterminated();

	free(text);
	return !realloc(text, 20);
}

static int free_interior(void)
{
	free(unterminated() + 1);
	return 0;
}

#define RUN_IF_NAMED(function)           \
	if (!strcmp(argv[1], #function)) \
	function()

int main(int argc, char **argv)
{
	assert(argc == 2);
	RUN_IF_NAMED(measure);
	RUN_IF_NAMED(print);
	RUN_IF_NAMED(put);
	RUN_IF_NAMED(write_one_too_many);
	RUN_IF_NAMED(compare_one_too_many);
	RUN_IF_NAMED(read_after_move);
	RUN_IF_NAMED(read_after_sort);
	RUN_IF_NAMED(read_after_moving_realloc);
	RUN_IF_NAMED(read_growth_of_calloc);
	RUN_IF_NAMED(read_before_realloc);
	RUN_IF_NAMED(read_freed_across_sort);
	RUN_IF_NAMED(read_marked_freed);
	RUN_IF_NAMED(fail_assertion);
	RUN_IF_NAMED(call_abort);
	RUN_IF_NAMED(raise_unhandled);
	RUN_IF_NAMED(realloc_freed);
	RUN_IF_NAMED(free_interior);
	return 0;
}
