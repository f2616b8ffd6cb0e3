/* The rest of string.h and strings.h, on top of the routines that modules have too. */
#define _GNU_SOURCE
#define _BSD_SOURCE
#include "../alias.h"
#include <stdlib.h>
#include <string.h>

void *mempcpy(void *to, const void *from, size_t size)
{
	return (char *)memcpy(to, from, size) + size;
}

void *memccpy(void *to, const void *from, int stop, size_t size)
{
	const char *found = memchr(from, stop, size);
	void *end = mempcpy(to, from, found ? (size_t)(found + 1 - (const char *)from) : size);

	return found ? end : NULL;
}

void *memrchr(const void *area, int byte, size_t size)
{
	const unsigned char *bytes = area;

	while (size--)
		if (bytes[size] == (unsigned char)byte)
			return (void *)(bytes + size);
	return NULL;
}

void *memmem(const void *area, size_t size, const void *part, size_t part_size)
{
	for (size_t offset = 0; offset + part_size <= size; offset++)
		if (!memcmp((const char *)area + offset, part, part_size))
			return (char *)area + offset;
	return NULL;
}

void bcopy(const void *from, void *to, size_t size)
{
	memmove(to, from, size);
}

void bzero(void *area, size_t size)
{
	memset(area, 0, size);
}
ALIAS(explicit_bzero, bzero);

char *stpncpy(char *to, const char *from, size_t size)
{
	return strncpy(to, from, size) + strnlen(from, size);
}

char *strdup(const char *string)
{
	size_t size = strlen(string) + 1;
	char *copy = malloc(size);

	return copy ? memcpy(copy, string, size) : NULL;
}

char *strndup(const char *string, size_t limit)
{
	size_t length = strnlen(string, limit);
	char *copy = malloc(length + 1);

	if (copy)
		*(char *)mempcpy(copy, string, length) = '\0';
	return copy;
}

int strcoll(const char *a, const char *b)
{
	return strcmp(a, b);
}

size_t strxfrm(char *to, const char *from, size_t size)
{
	return strlcpy(to, from, size);
}

char *index(const char *string, int character)
{
	return strchr(string, character);
}

char *rindex(const char *string, int character)
{
	return strrchr(string, character);
}

char *strcasestr(const char *string, const char *part)
{
	size_t length = strlen(part);

	for (; strncasecmp(string, part, length); string++)
		if (!*string)
			return NULL;
	return (char *)string;
}

char *strtok_r(char *string, const char *separators, char **rest)
{
	char *token = string ? string : *rest, *end;

	token += strspn(token, separators);
	end = token + strcspn(token, separators);
	if (*end)
		*end++ = '\0';
	*rest = end;
	return end == token ? NULL : token;
}

char *strtok(char *string, const char *separators)
{
	static char *rest;

	return strtok_r(string, separators, &rest);
}
