/* The string routines that only the kernel has. The standard ones are in guest/common. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

ssize_t strscpy(char *to, const char *from, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (!(to[i] = from[i]))
			return i;
	if (size)
		to[size - 1] = '\0';
	return -E2BIG;
}

ssize_t strscpy_pad(char *to, const char *from, size_t size)
{
	ssize_t length = strscpy(to, from, size);

	if (length >= 0)
		memset(to + length, 0, size - length);
	return length;
}

char *strnchr(const char *text, size_t limit, int character)
{
	for (; limit && *text; limit--, text++)
		if (*text == (char)character)
			return (char *)text;
	return NULL;
}

char *strnstr(const char *text, const char *wanted, size_t limit)
{
	size_t length = strlen(wanted);

	for (size_t at = 0; at + length <= limit; at++)
		if (memcmp(text + at, wanted, length) == 0)
			return (char *)text + at;
	return NULL;
}

char *skip_spaces(const char *text)
{
	while (isspace(*text))
		text++;
	return (char *)text;
}

char *strim(char *text)
{
	size_t length = strlen(text);

	while (length && isspace(text[length - 1]))
		length--;
	text[length] = '\0';
	return skip_spaces(text);
}

/* Gives the end of the text. */
char *strreplace(char *text, char old, char replacement)
{
	for (; *text; text++)
		if (*text == old)
			*text = replacement;
	return text;
}

static bool is_end_of_line(const char *text)
{
	return !text[text[0] == '\n'];
}

/* Equal but for a newline at the end of either. */
bool sysfs_streq(const char *a, const char *b)
{
	size_t same = 0;

	while (a[same] && a[same] == b[same])
		same++;
	return is_end_of_line(a + same) && is_end_of_line(b + same);
}

int match_string(const char *const *choices, size_t count, const char *text)
{
	for (size_t i = 0; i < count && choices[i]; i++)
		if (strcmp(choices[i], text) == 0)
			return i;
	return -EINVAL;
}

int __sysfs_match_string(const char *const *choices, size_t count, const char *text)
{
	for (size_t i = 0; i < count && choices[i]; i++)
		if (sysfs_streq(choices[i], text))
			return i;
	return -EINVAL;
}

void memcpy_and_pad(void *to, size_t size, const void *from, size_t count, int padding)
{
	count = min(count, size);
	memcpy(to, from, count);
	memset(to + count, padding, size - count);
}

size_t memweight(const void *bytes, size_t count)
{
	size_t weight = 0;

	for (const u8 *at = bytes; count--; at++)
		weight += hweight8(*at);
	return weight;
}

/* Gives the end of the area if the byte is not in it. */
void *memscan(void *bytes, int byte, size_t count)
{
	u8 *at = bytes;

	while (count-- && *at != (u8)byte)
		at++;
	return at;
}

void *memchr_inv(const void *bytes, int byte, size_t count)
{
	for (const u8 *at = bytes; count--; at++)
		if (*at != (u8)byte)
			return (void *)at;
	return NULL;
}

void memzero_explicit(void *to, size_t count)
{
	memset(to, 0, count);
}

#define DEFINE_MEMSET(bits)                                          \
	void *memset##bits(u##bits *to, u##bits value, size_t count) \
	{                                                            \
		for (size_t i = 0; i < count; i++)                   \
			to[i] = value;                               \
		return to;                                           \
	}

DEFINE_MEMSET(16)
DEFINE_MEMSET(32)
DEFINE_MEMSET(64)
