/* The character tests that the parsers use, inline because every instruction of a call is an event. */
#ifndef CHARACTERS_H
#define CHARACTERS_H

#include <stdbool.h>

#define MAX_BASE 36

static inline bool is_space(int character)
{
	return character == ' ' || (character >= '\t' && character <= '\r');
}

static inline bool is_digit(int character)
{
	return character >= '0' && character <= '9';
}

static inline int to_lower(int character)
{
	return character >= 'A' && character <= 'Z' ? character + ('a' - 'A') : character;
}

/* MAX_BASE for what is a digit in no base. */
static inline int digit_value(int character)
{
	if (is_digit(character))
		return character - '0';
	character = to_lower(character);
	return character >= 'a' && character <= 'z' ? character - 'a' + 10 : MAX_BASE;
}

/* Steps over a sign, if there is one, and returns whether it was a minus. */
static inline bool take_sign(const char **text)
{
	char sign = **text;

	if (sign == '-' || sign == '+')
		++*text;
	return sign == '-';
}

#endif
