/*
 * Standard input, as a regular file. It is fetched from the machine piece by piece and kept, so a program can seek
 * in it. stdio and read share one position.
 */
#ifndef INPUT_FILE_H
#define INPUT_FILE_H

#include <stdbool.h>
#include <stdio.h>

#define MAX_PUSHED_BACK 64

struct input_file {
	/* The bytes fetched so far, and the position, which a seek may have left beyond them. */
	char *bytes;
	size_t size, position;
	/* What ungetc gave back. The last comes out first. */
	int pushed_count;
	unsigned char pushed[MAX_PUSHED_BACK];
};

extern struct input_file __input;

/* Fetches until there is a byte at this offset, and returns whether there is. */
bool __input_reaches(size_t offset);
size_t __input_size(void);

static inline bool has_input(void)
{
	return __input.position < __input.size || __input_reaches(__input.position);
}

#endif
