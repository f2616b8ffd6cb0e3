#include <bits/shared-string.h>

char *strchrnul(const char *string, int character)
{
	while (*string && *string != (char)character)
		string++;
	return (char *)string;
}

char *strchr(const char *string, int character)
{
	for (; *string != (char)character; string++)
		if (!*string)
			return NULL;
	return (char *)string;
}

char *strrchr(const char *string, int character)
{
	const char *found = NULL;

	do {
		if (*string == (char)character)
			found = string;
	} while (*string++);
	return (char *)found;
}

char *strstr(const char *string, const char *part)
{
	for (;; string++) {
		size_t matched = 0;

		while (part[matched] && string[matched] == part[matched])
			matched++;
		if (!part[matched])
			return (char *)string;
		if (!string[matched])
			return NULL;
	}
}

size_t strspn(const char *string, const char *accepted)
{
	size_t length = 0;

	while (string[length] && strchr(accepted, string[length]))
		length++;
	return length;
}

size_t strcspn(const char *string, const char *rejected)
{
	size_t length = 0;

	/* strchr finds the terminator too, which ends the loop. */
	while (!strchr(rejected, string[length]))
		length++;
	return length;
}

char *strpbrk(const char *string, const char *wanted)
{
	string += strcspn(string, wanted);
	return *string ? (char *)string : NULL;
}

char *strsep(char **rest, const char *separators)
{
	char *field = *rest, *end;

	if (!field)
		return NULL;
	end = strpbrk(field, separators);
	if (end)
		*end++ = '\0';
	*rest = end;
	return field;
}
