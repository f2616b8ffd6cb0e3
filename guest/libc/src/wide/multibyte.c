/* Conversions between wide characters and the locale's bytes. */
#include "utf8.h"
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LAST_CHARACTER 0x10ffff

static size_t invalid(void)
{
	errno = EILSEQ;
	return INVALID_SEQUENCE;
}

/* 0 for surrogates and what lies beyond Unicode. */
static int encoded_length(wint_t character)
{
	if (character > LAST_CHARACTER || (character >= 0xd800 && character < 0xe000))
		return 0;
	return character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
}

size_t __utf8_encode(char *bytes, wchar_t character)
{
	int length = encoded_length(character);

	if (!length)
		return invalid();
	for (int i = length - 1; i > 0; i--, character >>= 6)
		bytes[i] = 0x80 | (character & 0x3f);
	/* The first of several bytes starts with a 1 bit for each of them. */
	bytes[0] = length == 1 ? character : 0xff00 >> length | character;
	return length;
}

/* Returns whether the byte may come next. */
static bool absorb(mbstate_t *state, unsigned char byte)
{
	if (!state->__missing) {
		state->__length = utf8_length(byte);
		state->__missing = state->__length - 1;
		state->__value = state->__missing ? byte & 0x7f >> state->__length : byte;
		return state->__missing || byte < 0x80;
	}
	state->__value = state->__value << 6 | (byte & 0x3f);
	state->__missing--;
	return (byte & 0xc0) == 0x80 && (state->__missing || encoded_length(state->__value) == state->__length);
}

size_t __utf8_decode(wchar_t *character, const char *bytes, size_t count, mbstate_t *state)
{
	for (size_t used = 1; used <= count; used++) {
		if (!absorb(state, bytes[used - 1])) {
			state->__missing = 0;
			return invalid();
		}
		if (!state->__missing) {
			*character = state->__value;
			return state->__value ? used : 0;
		}
	}
	return INCOMPLETE_SEQUENCE;
}

size_t mbrtowc(wchar_t *character, const char *bytes, size_t count, mbstate_t *state)
{
	static mbstate_t own_state;
	wchar_t ignored;

	if (!bytes)
		return mbrtowc(NULL, "", 1, state);
	if (!__locale_is_utf8 && count && *bytes & 0x80)
		return invalid();
	return __utf8_decode(character ? character : &ignored, bytes, count, state ? state : &own_state);
}

size_t wcrtomb(char *bytes, wchar_t character, mbstate_t *state)
{
	(void)state;
	if (!bytes)
		return 1;
	return __locale_is_utf8 || (wint_t)character < 0x80 ? __utf8_encode(bytes, character) : invalid();
}

size_t mbsrtowcs(wchar_t *to, const char **from, size_t limit, mbstate_t *state)
{
	const char *next = *from;
	size_t count = 0;

	for (; !to || count < limit; count++) {
		size_t used = mbrtowc(to ? to + count : NULL, next, MAX_UTF8_LENGTH, state);

		if (used == INVALID_SEQUENCE) {
			count = used;
			break;
		}
		if (!used) {
			next = NULL;
			break;
		}
		next += used;
	}
	if (to)
		*from = next;
	return count;
}

size_t wcsrtombs(char *to, const wchar_t **from, size_t limit, mbstate_t *state)
{
	const wchar_t *next = *from;
	size_t count = 0;

	for (; !to || count < limit; next++) {
		char bytes[MAX_UTF8_LENGTH];
		size_t length = wcrtomb(bytes, *next, state);

		if (length == INVALID_SEQUENCE) {
			count = length;
			break;
		}
		if (to && length > limit - count)
			break;
		if (to)
			memcpy(to + count, bytes, length);
		if (!*next) {
			next = NULL;
			break;
		}
		count += length;
	}
	if (to)
		*from = next;
	return count;
}

size_t mbrlen(const char *bytes, size_t count, mbstate_t *state)
{
	return mbrtowc(NULL, bytes, count, state);
}

int mbsinit(const mbstate_t *state)
{
	return !state || !state->__missing;
}

wint_t btowc(int byte)
{
	return byte >= 0 && byte < 0x80 ? (wint_t)byte : WEOF;
}

int wctob(wint_t character)
{
	return character < 0x80 ? (int)character : EOF;
}

size_t __ctype_get_mb_cur_max(void)
{
	return __locale_is_utf8 ? MAX_UTF8_LENGTH : 1;
}

int mbtowc(wchar_t *character, const char *bytes, size_t count)
{
	size_t used = mbrtowc(character, bytes, count, &(mbstate_t){ 0 });

	return used == INCOMPLETE_SEQUENCE ? invalid() : used;
}

int mblen(const char *bytes, size_t count)
{
	return mbtowc(NULL, bytes, count);
}

int wctomb(char *bytes, wchar_t character)
{
	return bytes ? wcrtomb(bytes, character, NULL) : 0;
}

size_t mbstowcs(wchar_t *to, const char *from, size_t limit)
{
	return mbsrtowcs(to, &from, limit, &(mbstate_t){ 0 });
}

size_t wcstombs(char *to, const wchar_t *from, size_t limit)
{
	return wcsrtombs(to, &from, limit, NULL);
}
