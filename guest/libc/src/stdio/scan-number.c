/* A stream shows only one character ahead, so a number is gathered first, then parsed by strtol or strtod. */
#include "../real/real.h"
#include "scan.h"
#include <stdlib.h>
#include <string.h>

struct token {
	struct source *source;
	size_t length;
	char text[MAX_NUMBER_LENGTH + 1];
};

static void keep(struct token *token, int character)
{
	token->text[token->length++] = character;
	advance(token->source);
}

/* Takes the next character if it is this one, in either case. */
static bool accept(struct token *token, char wanted)
{
	if (to_lower(peek(token->source)) != wanted)
		return false;
	keep(token, wanted);
	return true;
}

static bool accept_word(struct token *token, const char *word)
{
	while (*word && accept(token, *word))
		word++;
	return !*word;
}

static void accept_sign(struct token *token)
{
	int character = peek(token->source);

	if (character == '-' || character == '+')
		keep(token, character);
}

/* Returns whether there were any. */
static bool accept_digits(struct token *token, int base)
{
	size_t before = token->length;

	for (int character; digit_value(character = peek(token->source)) < base;)
		keep(token, character);
	return token->length > before;
}

static bool gather_integer(struct token *token, int base)
{
	bool has_zero = (base == 0 || base == 16) && accept(token, '0');

	if (has_zero && accept(token, 'x'))
		base = 16;
	return accept_digits(token, base ? base : has_zero ? 8 : 10) || has_zero;
}

static bool gather_real(struct token *token)
{
	bool has_digits;
	int base = 10;

	if (accept(token, 'n'))
		return accept_word(token, "an");
	if (accept(token, 'i'))
		return accept_word(token, "nf") && (!accept(token, 'i') || accept_word(token, "nity"));
	has_digits = accept(token, '0');
	if (has_digits && accept(token, 'x')) {
		base = 16;
		has_digits = false;
	}
	has_digits |= accept_digits(token, base);
	if (accept(token, '.'))
		has_digits |= accept_digits(token, base);
	if (has_digits && accept(token, base == 16 ? 'p' : 'e')) {
		accept_sign(token);
		accept_digits(token, 10);
	}
	return has_digits;
}

static void store_real(void *target, enum length length, const char *text)
{
	enum real_format format = length == LENGTH_LONG_LONG ? REAL_EXTENDED :
				  length == LENGTH_LONG	     ? REAL_DOUBLE :
							       REAL_FLOAT;
	uint128 bits = __real_parse(text, NULL, format);

	memcpy(target, &bits, sizeof(float) << format);
}

static int base_of(char letter)
{
	return letter == 'i' ? 0 : letter == 'o' ? 8 : letter == 'd' || letter == 'u' ? 10 : 16;
}

bool __scan_number(struct source *source, char letter, enum length length, void *target)
{
	struct token token;
	int base = base_of(letter);

	token.source = source;
	token.length = 0;
	if (source->allowance > MAX_NUMBER_LENGTH)
		source->allowance = MAX_NUMBER_LENGTH;
	accept_sign(&token);
	if (!(is_real_conversion(letter) ? gather_real(&token) : gather_integer(&token, base)))
		return false;
	token.text[token.length] = '\0';

	if (!target)
		return true;
	if (is_real_conversion(letter))
		store_real(target, length, token.text);
	else if (letter == 'd' || letter == 'i')
		store_integer(target, length, strtol(token.text, NULL, base));
	else
		store_integer(target, letter == 'p' ? LENGTH_LONG : length, strtoul(token.text, NULL, base));
	return true;
}
