/* Text to floating point, correctly rounded: the digits become a big integer, which is scaled exactly. */
#include "../string/characters.h"
#include "big.h"
#include <stdlib.h>
#include <strings.h>

/* Every format overflows or underflows beyond this power of ten. */
#define MAX_DECIMAL_EXPONENT 4960
/* Exponents are cut off here, far beyond any format's range and any number's length. */
#define MAX_EXPONENT 100000000
/* The longest mantissa, and two bits to round by. */
#define QUOTIENT_BITS 66
/* The largest power of five in a limb. */
#define LIMB_FIVES 27

/* The magnitude is `digits` * base^exponent, or a little more if `inexact`. */
struct numeral {
	struct big digits;
	int length, exponent;
	bool inexact;
};

static bool starts_numeral(const char *text, int base)
{
	return digit_value(text[0]) < base || (text[0] == '.' && digit_value(text[1]) < base);
}

static void take_digits(const char **text, int base, struct numeral *numeral)
{
	const char *next = *text;
	bool after_point = false;

	big_set(&numeral->digits, 0);
	numeral->length = numeral->exponent = 0;
	numeral->inexact = false;
	for (;; next++) {
		int digit = digit_value(*next);

		if (digit >= base) {
			if (*next != '.' || after_point)
				break;
			after_point = true;
		} else if (numeral->length < (base == 10 ? MAX_SIGNIFICANT_DIGITS : QUOTIENT_BITS)) {
			big_multiply_add(&numeral->digits, base, digit);
			numeral->length += numeral->digits.count > 0;
			numeral->exponent -= after_point;
		} else {
			numeral->inexact |= digit;
			numeral->exponent += !after_point;
		}
	}
	*text = next;
}

/* A marker with no digits after it is not part of the number. */
static int take_exponent(const char **text, char marker)
{
	const char *next = *text;
	bool negative;
	int exponent = 0;

	if (to_lower(*next++) != marker)
		return 0;
	negative = take_sign(&next);
	for (; is_digit(*next); *text = ++next)
		if (exponent < MAX_EXPONENT)
			exponent = exponent * 10 + (*next - '0');
	return negative ? -exponent : exponent;
}

static uint64_t limb_of_fives(int count)
{
	uint64_t power = 1;

	for (int i = 0; i < count && i < LIMB_FIVES; i++)
		power *= 5;
	return power;
}

/* Turns a power of ten into a power of two, by multiplying or dividing the digits by its fives. */
static void make_exponent_binary(struct numeral *numeral)
{
	int fives = numeral->exponent, shift;

	if (fives >= 0) {
		for (; fives > 0; fives -= LIMB_FIVES)
			big_multiply_add(&numeral->digits, limb_of_fives(fives), 0);
		return;
	}
	/* Each five takes fewer than 7/3 bits off the quotient. */
	shift = QUOTIENT_BITS + 1 + -fives * 7 / 3 - (numeral->digits.count - 1) * 64;
	if (shift > 0) {
		big_shift_left(&numeral->digits, shift);
		numeral->exponent -= shift;
	}
	for (; fives < 0; fives += LIMB_FIVES)
		numeral->inexact |= big_divide(&numeral->digits, limb_of_fives(-fives)) != 0;
}

/* Keeps the leading 128 bits of a numeral whose exponent is binary. */
static struct real leading_bits(struct numeral *numeral)
{
	struct big *digits = &numeral->digits;
	struct real number = { .exponent = numeral->exponent };

	if (digits->count > 2) {
		int shift = __builtin_clzl(digits->limbs[digits->count - 1]);

		big_shift_left(digits, shift);
		number.exponent += (digits->count - 2) * 64 - shift;
	}
	for (int i = digits->count - 1; i >= 0; i--) {
		if (i >= digits->count - 2)
			number.mantissa = number.mantissa << 64 | digits->limbs[i];
		else
			numeral->inexact |= digits->limbs[i] != 0;
	}
	number.mantissa |= numeral->inexact;
	return number;
}

static struct real take_decimal(const char **text)
{
	struct numeral numeral;
	int magnitude;

	take_digits(text, 10, &numeral);
	numeral.exponent += take_exponent(text, 'e');
	magnitude = numeral.exponent + numeral.length;
	if (!numeral.length || abs(magnitude) > MAX_DECIMAL_EXPONENT)
		return (struct real){ .mantissa = numeral.length > 0,
				      .exponent = magnitude > 0 ? MAX_EXPONENT : -MAX_EXPONENT };
	make_exponent_binary(&numeral);
	return leading_bits(&numeral);
}

static struct real take_hexadecimal(const char **text)
{
	struct numeral numeral;

	*text += 2;
	take_digits(text, 16, &numeral);
	numeral.exponent = numeral.exponent * 4 + take_exponent(text, 'p');
	return leading_bits(&numeral);
}

static bool take_word(const char **text, const char *word, size_t length)
{
	if (strncasecmp(*text, word, length))
		return false;
	*text += length;
	return true;
}

static void skip_nan_payload(const char **text)
{
	const char *next = *text;

	if (*next++ != '(')
		return;
	while (digit_value(*next) < MAX_BASE || *next == '_')
		next++;
	if (*next == ')')
		*text = next + 1;
}

static struct real take_magnitude(const char **text)
{
	const char *next = *text;

	if (next[0] == '0' && to_lower(next[1]) == 'x' && starts_numeral(next + 2, 16))
		return take_hexadecimal(text);
	if (starts_numeral(next, 10))
		return take_decimal(text);
	if (take_word(text, "infinity", 8) || take_word(text, "inf", 3))
		return (struct real){ .kind = REAL_INFINITE };
	if (take_word(text, "nan", 3)) {
		skip_nan_payload(text);
		return (struct real){ .kind = REAL_NAN };
	}
	return (struct real){ 0 };
}

uint128 __real_parse(const char *text, char **end, enum real_format format)
{
	const char *next = text, *after_sign;
	struct real number;
	bool negative;

	while (is_space(*next))
		next++;
	negative = take_sign(&next);
	after_sign = next;
	number = take_magnitude(&next);
	number.negative = negative && next != after_sign;
	if (end)
		*end = (char *)(next == after_sign ? text : next);
	return __real_pack(number, format);
}

float strtof(const char *text, char **end)
{
	return float_of_bits(__real_parse(text, end, REAL_FLOAT));
}

double strtod(const char *text, char **end)
{
	return double_of_bits(__real_parse(text, end, REAL_DOUBLE));
}

long double strtold(const char *text, char **end)
{
	return REINTERPRET(uint128, long double, __real_parse(text, end, REAL_EXTENDED));
}

double atof(const char *text)
{
	return strtod(text, NULL);
}
