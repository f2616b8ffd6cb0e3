/* What the conversions of printf and scanf have in common. */
#ifndef CONVERSION_H
#define CONVERSION_H

#include "../string/characters.h"
#include <limits.h>

/* On this machine `l` stands for j, z and t too, and `L` for ll and q. */
enum length { LENGTH_DEFAULT, LENGTH_CHAR, LENGTH_SHORT, LENGTH_LONG, LENGTH_LONG_LONG };

static inline enum length take_length(const char **format)
{
	switch (*(*format)++) {
	case 'h':
		return **format == 'h' ? (++*format, LENGTH_CHAR) : LENGTH_SHORT;
	case 'l':
		return **format == 'l' ? (++*format, LENGTH_LONG_LONG) : LENGTH_LONG;
	case 'j':
	case 'z':
	case 't':
		return LENGTH_LONG;
	case 'L':
	case 'q':
		return LENGTH_LONG_LONG;
	default:
		--*format;
		return LENGTH_DEFAULT;
	}
}

/* 0 if there are no digits, and at most INT_MAX. */
static inline int take_count(const char **format)
{
	long count = 0;

	for (; is_digit(**format); ++*format)
		if (count < INT_MAX)
			count = count * 10 + (**format - '0');
	return count < INT_MAX ? count : INT_MAX;
}

static inline bool is_real_conversion(char letter)
{
	letter = to_lower(letter);
	return letter == 'a' || (letter >= 'e' && letter <= 'g');
}

static inline void store_integer(void *target, enum length length, long value)
{
	if (length == LENGTH_CHAR)
		*(char *)target = value;
	else if (length == LENGTH_SHORT)
		*(short *)target = value;
	else if (length == LENGTH_DEFAULT)
		*(int *)target = value;
	else
		*(long *)target = value;
}

#endif
