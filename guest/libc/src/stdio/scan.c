/* Walks a scanf format. */
#include "scan.h"
#include "../wide/utf8.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum outcome { MATCHED, MISMATCH, OUT_OF_INPUT };

struct directive {
	bool discards, allocates;
	size_t width;
	enum length length;
	char letter;
	/* For %[: one bit for each character that belongs to the field. */
	uint64_t set[4];
};

/* Where the characters of %c, %s and %[ go. */
struct text {
	char *bytes;
	size_t size;
	/* For %m, which allocates as it reads. */
	size_t capacity;
	bool allocates;
};

static void skip_space(struct source *source)
{
	while (is_space(peek(source)))
		advance(source);
}

static enum outcome match(struct source *source, unsigned char wanted)
{
	int character = peek(source);

	if (character != wanted)
		return character == EOF ? OUT_OF_INPUT : MISMATCH;
	advance(source);
	return MATCHED;
}

/* Starts after the opening bracket. Returns whether there is a closing one. */
static bool take_set(const char **format, uint64_t *set)
{
	const unsigned char *next = (const unsigned char *)*format;
	uint64_t inversion = *next == '^' ? (next++, UINT64_MAX) : 0;

	for (const unsigned char *first = next; *next && (*next != ']' || next == first); next++) {
		bool is_range = *next == '-' && next != first && next[1] != ']' && next[1] >= next[-1];

		for (int member = next[-is_range]; member <= next[is_range]; member++)
			set[member / 64] |= 1ul << member % 64;
	}
	for (int i = 0; i < 4; i++)
		set[i] ^= inversion;
	*format = (const char *)next + 1;
	return *next;
}

/* Starts after the percent sign. Returns whether the directive is complete. */
static bool take_directive(const char **format, struct directive *directive)
{
	*directive = (struct directive){ .discards = **format == '*' };
	*format += directive->discards;
	directive->width = take_count(format);
	directive->allocates = **format == 'm';
	*format += directive->allocates;
	directive->length = take_length(format);
	directive->letter = *(*format)++;
	if (!directive->width)
		directive->width = directive->letter == 'c' ? 1 : SIZE_MAX;
	return directive->letter == '[' ? take_set(format, directive->set) : directive->letter != '\0';
}

static bool belongs(const struct directive *directive, int character)
{
	if (character == EOF)
		return false;
	if (directive->letter == '[')
		return directive->set[character / 64] >> character % 64 & 1;
	return directive->letter == 'c' || !is_space(character);
}

static bool append(struct text *text, wchar_t character, size_t size)
{
	if (text->allocates && text->size + size > text->capacity) {
		char *grown = realloc(text->bytes, text->capacity = 2 * text->capacity + 32);

		if (!grown)
			return false;
		text->bytes = grown;
	}
	if (text->bytes && size == 1)
		text->bytes[text->size] = character;
	else if (text->bytes)
		memcpy(text->bytes + text->size, &character, size);
	text->size += size;
	return true;
}

/* Returns whether the field had characters, all of them valid. */
static bool read_text(struct source *source, const struct directive *directive, struct text *text, bool wide)
{
	size_t unit = directive->length >= LENGTH_LONG ? sizeof(wchar_t) : 1;
	mbstate_t state = { 0 };

	for (int next; text->size / unit < directive->width && belongs(directive, next = peek(source));) {
		wchar_t character = next;
		char byte = next;
		size_t used = unit == 1 ? 1 : (wide ? __utf8_decode : mbrtowc)(&character, &byte, 1, &state);

		advance(source);
		if (used == INVALID_SEQUENCE || (used != INCOMPLETE_SEQUENCE && !append(text, character, unit)))
			return false;
	}
	return text->size && (directive->letter == 'c' || append(text, '\0', unit));
}

static bool scan_text(struct source *source, const struct directive *directive, void *target, bool wide)
{
	bool allocates = directive->allocates && target;
	struct text text = { .bytes = allocates ? NULL : target, .allocates = allocates };
	bool matched = read_text(source, directive, &text, wide);

	if (allocates && matched)
		*(char **)target = text.bytes;
	else if (allocates)
		free(text.bytes);
	return matched;
}

static enum outcome convert(struct source *source, const struct directive *directive, void *target, bool wide)
{
	char letter = directive->letter;
	bool matched = false;

	if (letter == 'n') {
		if (target)
			store_integer(target, directive->length, source->consumed);
		return MATCHED;
	}
	if (letter != 'c' && letter != '[')
		skip_space(source);
	if (letter == '%')
		return match(source, '%');
	if (peek(source) == EOF)
		return OUT_OF_INPUT;

	if (letter == 'c' || letter == 's' || letter == '[') {
		matched = scan_text(source, directive, target, wide);
	} else if (strchr("diuxXop", letter) || is_real_conversion(letter)) {
		source->allowance = directive->width;
		matched = __scan_number(source, letter, directive->length, target);
	}
	return matched ? MATCHED : MISMATCH;
}

int __scan(struct source *source, const char *format, va_list arguments, bool wide)
{
	enum outcome outcome = MATCHED;
	int stored = 0;

	while (outcome == MATCHED && *format) {
		char character = *format++;
		struct directive directive;

		source->allowance = SIZE_MAX;
		if (is_space(character)) {
			skip_space(source);
		} else if (character != '%') {
			outcome = match(source, character);
		} else if (take_directive(&format, &directive)) {
			bool stores = !directive.discards && directive.letter != '%';

			outcome = convert(source, &directive, stores ? va_arg(arguments, void *) : NULL, wide);
			stored += stores && outcome == MATCHED && directive.letter != 'n';
		} else {
			outcome = MISMATCH;
		}
	}
	return outcome == OUT_OF_INPUT && !stored ? EOF : stored;
}
