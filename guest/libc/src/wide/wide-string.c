/* The wide counterparts of string.h. Like those, they read no more than they need, and move data with movs. */
#include "../alias.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

static int order(wchar_t a, wchar_t b)
{
	return (a > b) - (a < b);
}

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count)
{
	return memcpy(to, from, count * sizeof(*to));
}

wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count)
{
	return memmove(to, from, count * sizeof(*to));
}

wchar_t *wmemset(wchar_t *to, wchar_t character, size_t count)
{
	for (size_t i = 0; i < count; i++)
		to[i] = character;
	return to;
}

wchar_t *wmemchr(const wchar_t *area, wchar_t character, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (area[i] == character)
			return (wchar_t *)area + i;
	return NULL;
}

int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (a[i] != b[i])
			return order(a[i], b[i]);
	return 0;
}

size_t wcsnlen(const wchar_t *string, size_t limit)
{
	size_t length = 0;

	while (length < limit && string[length])
		length++;
	return length;
}

size_t wcslen(const wchar_t *string)
{
	return wcsnlen(string, SIZE_MAX);
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from)
{
	return wmemcpy(to, from, wcslen(from) + 1);
}

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count)
{
	size_t length = wcsnlen(from, count);

	wmemset(to + length, 0, count - length);
	return wmemcpy(to, from, length);
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t limit)
{
	size_t length = wcsnlen(from, limit);

	wmemcpy(to + wcslen(to), from, length)[length] = 0;
	return to;
}

wchar_t *wcscat(wchar_t *to, const wchar_t *from)
{
	return wcsncat(to, from, SIZE_MAX);
}

wchar_t *wcsdup(const wchar_t *string)
{
	size_t count = wcslen(string) + 1;
	wchar_t *copy = malloc(count * sizeof(*copy));

	return copy ? wmemcpy(copy, string, count) : NULL;
}

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit)
{
	for (size_t i = 0; i < limit; i++)
		if (a[i] != b[i] || !a[i])
			return order(a[i], b[i]);
	return 0;
}

int wcscmp(const wchar_t *a, const wchar_t *b)
{
	return wcsncmp(a, b, SIZE_MAX);
}
ALIAS(wcscoll, wcscmp);

int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t limit)
{
	for (size_t i = 0; i < limit; i++) {
		int difference = towlower(a[i]) - towlower(b[i]);

		if (difference || !a[i])
			return difference;
	}
	return 0;
}

int wcscasecmp(const wchar_t *a, const wchar_t *b)
{
	return wcsncasecmp(a, b, SIZE_MAX);
}

wchar_t *wcschr(const wchar_t *string, wchar_t character)
{
	for (; *string != character; string++)
		if (!*string)
			return NULL;
	return (wchar_t *)string;
}

wchar_t *wcsrchr(const wchar_t *string, wchar_t character)
{
	for (size_t i = wcslen(string) + 1; i--;)
		if (string[i] == character)
			return (wchar_t *)string + i;
	return NULL;
}

wchar_t *wcsstr(const wchar_t *string, const wchar_t *part)
{
	size_t length = wcslen(part);

	for (; wcsncmp(string, part, length); string++)
		if (!*string)
			return NULL;
	return (wchar_t *)string;
}

size_t wcsspn(const wchar_t *string, const wchar_t *accepted)
{
	size_t length = 0;

	while (string[length] && wcschr(accepted, string[length]))
		length++;
	return length;
}

size_t wcscspn(const wchar_t *string, const wchar_t *rejected)
{
	size_t length = 0;

	while (!wcschr(rejected, string[length]))
		length++;
	return length;
}

wchar_t *wcspbrk(const wchar_t *string, const wchar_t *wanted)
{
	string += wcscspn(string, wanted);
	return *string ? (wchar_t *)string : NULL;
}

wchar_t *wcstok(wchar_t *string, const wchar_t *separators, wchar_t **rest)
{
	wchar_t *token = string ? string : *rest, *end;

	token += wcsspn(token, separators);
	end = token + wcscspn(token, separators);
	if (*end)
		*end++ = 0;
	*rest = end;
	return end == token ? NULL : token;
}
