/* The engine behind the scanf family. */
#ifndef SCAN_H
#define SCAN_H

#include "conversion.h"
#include <stdarg.h>
#include <stdio.h>

/* A longer number ends after this many characters. */
#define MAX_NUMBER_LENGTH 1024

/* A stream, or else a string. A string is read no further than the format needs. */
struct source {
	FILE *stream;
	const char *string;
	size_t consumed;
	/* How many more characters the present conversion may take. */
	size_t allowance;
};

/* The next character, or EOF at the end of the input or of the allowance. */
static inline int peek(struct source *source)
{
	unsigned char character;

	if (!source->allowance)
		return EOF;
	if (source->stream)
		return ungetc(fgetc(source->stream), source->stream);
	character = source->string[source->consumed];
	return character ? character : EOF;
}

static inline void advance(struct source *source)
{
	if (source->stream)
		fgetc(source->stream);
	source->consumed++;
	source->allowance--;
}

/* Converts a number and stores it, unless `target` is null. Returns whether there was one. */
bool __scan_number(struct source *source, char letter, enum length length, void *target);

/* Returns how many values it stored, or EOF. With `wide`, %lc, %ls and %l[ read UTF-8 in any locale. */
int __scan(struct source *source, const char *format, va_list arguments, bool wide);

#endif
