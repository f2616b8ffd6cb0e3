/* UTF-8, whatever the locale. */
#ifndef UTF8_H
#define UTF8_H

#include <stdbool.h>
#include <wchar.h>

#define MAX_UTF8_LENGTH 4
#define INVALID_SEQUENCE ((size_t)-1)
#define INCOMPLETE_SEQUENCE ((size_t)-2)

/* Whether the locale's characters are UTF-8. If not, they are ASCII. */
extern bool __locale_is_utf8;

/* The length of the sequence that starts with this byte. 1 if none does. */
static inline int utf8_length(unsigned char first)
{
	return first < 0xc2 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : first < 0xf5 ? 4 : 1;
}

/* As wcrtomb and mbrtowc, but no pointer may be null. */
size_t __utf8_encode(char *bytes, wchar_t character);
size_t __utf8_decode(wchar_t *character, const char *bytes, size_t count, mbstate_t *state);

#endif
