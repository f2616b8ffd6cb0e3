#include "../alias.h"
#include "input-file.h"
#include "stream.h"
#include <stdlib.h>
#include <string.h>

#define FIRST_LINE_CAPACITY 120

static size_t take_bytes(char *to, size_t wanted)
{
	size_t taken = 0;

	while (taken < wanted && __input.pushed_count)
		to[taken++] = __input.pushed[--__input.pushed_count];
	while (taken < wanted && has_input()) {
		size_t available = __input.size - __input.position;
		size_t size = wanted - taken < available ? wanted - taken : available;

		memcpy(to + taken, __input.bytes + __input.position, size);
		__input.position += size;
		taken += size;
	}
	return taken;
}

static inline int take_character(FILE *stream)
{
	if (__input.pushed_count)
		return __input.pushed[--__input.pushed_count];
	if (has_input())
		return (unsigned char)__input.bytes[__input.position++];
	stream->at_end = true;
	return EOF;
}

int fgetc(FILE *stream)
{
	return may_read(stream) ? take_character(stream) : EOF;
}
ALIAS(getc, fgetc);
ALIAS(getc_unlocked, fgetc);

int getchar(void)
{
	return fgetc(stdin);
}
ALIAS(getchar_unlocked, getchar);

int ungetc(int character, FILE *stream)
{
	if (character == EOF || !stream->readable || __input.pushed_count == MAX_PUSHED_BACK)
		return EOF;
	stream->at_end = false;
	return __input.pushed[__input.pushed_count++] = character;
}

char *fgets(char *line, int size, FILE *stream)
{
	int length = 0, character = 0;

	if (size < 1 || !may_read(stream))
		return NULL;
	while (length < size - 1 && character != '\n' && (character = take_character(stream)) != EOF)
		line[length++] = character;
	if (!length && character == EOF)
		return NULL;
	line[length] = '\0';
	return line;
}

/* C11 removed it, so stdio.h does not declare it, but old programs call it all the same. */
char *gets(char *line)
{
	if (!fgets(line, __INT_MAX__, stdin))
		return NULL;
	line[strcspn(line, "\n")] = '\0';
	return line;
}

static bool grow_line(char **line, size_t *capacity, size_t wanted)
{
	char *grown = realloc(*line, wanted);

	if (!grown)
		return false;
	*line = grown;
	*capacity = wanted;
	return true;
}

ssize_t getdelim(char **line, size_t *capacity, int delimiter, FILE *stream)
{
	size_t length = 0;
	int character;

	if (!line || !capacity) {
		errno = EINVAL;
		return -1;
	}
	/* Beside a null line, the capacity may be unset. */
	if (!may_read(stream) || ((!*line || !*capacity) && !grow_line(line, capacity, FIRST_LINE_CAPACITY)))
		return -1;
	while ((character = take_character(stream)) != EOF) {
		if (length + 2 > *capacity && !grow_line(line, capacity, 2 * *capacity))
			return -1;
		(*line)[length++] = character;
		if (character == (unsigned char)delimiter)
			break;
	}
	if (!length)
		return -1;
	(*line)[length] = '\0';
	return length;
}
ALIAS(__getdelim, getdelim);

ssize_t getline(char **line, size_t *capacity, FILE *stream)
{
	return getdelim(line, capacity, '\n', stream);
}

size_t fread(void *items, size_t size, size_t count, FILE *stream)
{
	size_t taken;

	if (!size || !may_read(stream))
		return 0;
	taken = take_bytes(items, size * count);
	if (taken < size * count)
		stream->at_end = true;
	return taken / size;
}

ssize_t read(int descriptor, void *bytes, size_t count)
{
	FILE *stream = __stream_of(descriptor);

	return stream && may_read(stream) ? (ssize_t)take_bytes(bytes, count) : -1;
}
