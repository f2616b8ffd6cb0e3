/* A number is ASCII, so its characters are narrowed one for one and parsed by strtol or strtod. */
#include "../stdio/scan.h"
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

struct narrowed {
	const wchar_t *start;
	char text[MAX_NUMBER_LENGTH + 1];
};

static bool may_be_in_number(wchar_t character)
{
	return digit_value(character) < MAX_BASE || character == '+' || character == '-' || character == '.';
}

static void narrow(struct narrowed *number, const wchar_t *text)
{
	size_t length = 0;

	while (iswspace(*text))
		text++;
	number->start = text;
	for (; length < MAX_NUMBER_LENGTH && may_be_in_number(text[length]); length++)
		number->text[length] = text[length];
	number->text[length] = '\0';
}

#define PARSE(type, call)                                                                                     \
	do {                                                                                                  \
		struct narrowed number;                                                                       \
		char *stop = number.text;                                                                     \
		type value;                                                                                   \
                                                                                                              \
		narrow(&number, text);                                                                        \
		value = call;                                                                                 \
		if (end)                                                                                      \
			*end = (wchar_t *)(stop == number.text ? text : number.start + (stop - number.text)); \
		return value;                                                                                 \
	} while (0)

long wcstol(const wchar_t *text, wchar_t **end, int base)
{
	PARSE(long, strtol(number.text, &stop, base));
}

long long wcstoll(const wchar_t *text, wchar_t **end, int base)
{
	return wcstol(text, end, base);
}

unsigned long wcstoul(const wchar_t *text, wchar_t **end, int base)
{
	PARSE(unsigned long, strtoul(number.text, &stop, base));
}

unsigned long long wcstoull(const wchar_t *text, wchar_t **end, int base)
{
	return wcstoul(text, end, base);
}

float wcstof(const wchar_t *text, wchar_t **end)
{
	PARSE(float, strtof(number.text, &stop));
}

double wcstod(const wchar_t *text, wchar_t **end)
{
	PARSE(double, strtod(number.text, &stop));
}
