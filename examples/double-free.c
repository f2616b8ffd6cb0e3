/*
 * A buffer is freed on an error path, and again by its owner.
 *
 * Linux's kmemcheck would not notice, since freeing reads nothing. Here the allocator does: the run stops, and names
 * both frees and the allocation.
 */
#include <stdio.h>
#include <stdlib.h>

static int parse(char *buffer)
{
	if (buffer[0] == '\0') {
		free(buffer);
		return -1;
	}
	return 0;
}

int main(void)
{
	char *buffer = calloc(1, 64);

	if (parse(buffer) < 0)
		puts("the buffer is empty");
	free(buffer);
	return 0;
}
