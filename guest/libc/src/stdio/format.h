/* The engine behind the printf family. */
#ifndef FORMAT_H
#define FORMAT_H

#include "../real/real.h"
#include "conversion.h"
#include "sink.h"
#include <stdarg.h>

enum { FLAG_LEFT = 1, FLAG_PLUS = 2, FLAG_SPACE = 4, FLAG_ALTERNATE = 8, FLAG_ZERO = 16 };

#define NO_PRECISION (-1)

struct conversion {
	unsigned int flags;
	int width, precision;
	enum length length;
	char letter;
};

/* Returns the number of bytes, or -1 with errno set. Does not drain the sink at the end. */
int __format(struct sink *sink, const char *format, va_list arguments);

void __format_integer(struct sink *sink, struct conversion conversion, unsigned long argument);
void __format_real(struct sink *sink, struct conversion conversion, struct real number);
/* %c and %s, narrow or wide. Returns false for a character that the locale cannot encode. */
bool __format_text(struct sink *sink, struct conversion conversion, unsigned long argument);

/* Writes the sign that the flags ask for, if any, and returns its length. */
static inline int write_sign(char *prefix, unsigned int flags, bool negative)
{
	*prefix = negative ? '-' : flags & FLAG_PLUS ? '+' : ' ';
	return negative || flags & (FLAG_PLUS | FLAG_SPACE);
}

/* Puts what comes before a field's body: the prefix and any padding. Returns how many spaces must follow the body. */
static inline long open_field(struct sink *sink, const struct conversion *conversion, const char *prefix,
			      int prefix_length, long body_length)
{
	long padding = conversion->width - prefix_length - body_length;
	unsigned int alignment = conversion->flags & (FLAG_LEFT | FLAG_ZERO);

	if (!alignment)
		repeat(sink, ' ', padding);
	put(sink, prefix, prefix_length);
	if (alignment == FLAG_ZERO)
		repeat(sink, '0', padding);
	return alignment & FLAG_LEFT ? padding : 0;
}

static inline const char *digit_set(char letter)
{
	return letter >= 'a' ? "0123456789abcdef" : "0123456789ABCDEF";
}

#endif
