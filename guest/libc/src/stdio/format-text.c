/* %c and %s. A precision limits what is read, since the string need not have a terminator. */
#include "../wide/utf8.h"
#include "format.h"
#include <string.h>

/* `width` is the room that the bytes take in the field. */
static void put_field(struct sink *sink, const struct conversion *conversion, const char *bytes, size_t count,
		      size_t width)
{
	long padding = open_field(sink, conversion, NULL, 0, width);

	put(sink, bytes, count);
	repeat(sink, ' ', padding);
}

static void format_string(struct sink *sink, const struct conversion *conversion, const char *string)
{
	/* NO_PRECISION turns into the largest limit. */
	size_t limit = conversion->precision, length = 0, width = 0;

	if (!string)
		string = limit >= strlen("(null)") ? "(null)" : "";
	if (!sink->wide)
		width = length = conversion->precision == NO_PRECISION ? strlen(string) : strnlen(string, limit);
	else
		for (; width < limit && string[length]; width++)
			length += strnlen(string + length, utf8_length(string[length]));
	put_field(sink, conversion, string, length, width);
}

/* Returns the number of bytes, or -1. */
static long encode(const struct sink *sink, char *bytes, wchar_t character)
{
	return sink->wide ? __utf8_encode(bytes, character) : wcrtomb(bytes, character, NULL);
}

static bool format_wide_string(struct sink *sink, const struct conversion *conversion, const wchar_t *string)
{
	size_t limit = conversion->precision, count = 0, width = 0;
	char bytes[MAX_UTF8_LENGTH];
	long padding;

	for (; width < limit && string[count]; count++) {
		long length = encode(sink, bytes, string[count]);

		if (length < 0)
			return false;
		if (!sink->wide && width + length > limit)
			break;
		width += sink->wide ? 1 : length;
	}
	padding = open_field(sink, conversion, NULL, 0, width);
	for (size_t i = 0; i < count; i++)
		put(sink, bytes, encode(sink, bytes, string[i]));
	repeat(sink, ' ', padding);
	return true;
}

static bool format_character(struct sink *sink, const struct conversion *conversion, wchar_t character, bool wide)
{
	char bytes[MAX_UTF8_LENGTH] = { character };
	long length = wide ? encode(sink, bytes, character) : 1;

	if (length < 0)
		return false;
	put_field(sink, conversion, bytes, length, sink->wide ? 1 : length);
	return true;
}

bool __format_text(struct sink *sink, struct conversion conversion, unsigned long argument)
{
	/* %C and %S are old spellings of %lc and %ls. */
	bool wide = conversion.length >= LENGTH_LONG || conversion.letter < 'a';

	conversion.flags &= ~FLAG_ZERO;
	if (to_lower(conversion.letter) == 'c')
		return format_character(sink, &conversion, argument, wide);
	if (wide && argument)
		return format_wide_string(sink, &conversion, (const wchar_t *)argument);
	format_string(sink, &conversion, (const char *)argument);
	return true;
}
