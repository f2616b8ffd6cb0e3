/* %f, %e, %g and %a. */
#include "../real/decimal.h"
#include "format.h"

#define DEFAULT_PRECISION 6

/* A short run of characters, such as "-0x" or "e+308". */
struct affix {
	int length;
	char bytes[8];
};

static struct affix sign_of(const struct conversion *conversion, const struct real *number)
{
	struct affix sign;

	sign.length = write_sign(sign.bytes, conversion->flags, number->negative);
	return sign;
}

/* `letter`, in the case of the conversion's own. */
static char cased(const struct conversion *conversion, char letter)
{
	return conversion->letter >= 'a' ? letter : letter - ('a' - 'A');
}

static struct affix exponent_suffix(char marker, int exponent, int least_digits)
{
	struct affix suffix = { 2, { marker, exponent < 0 ? '-' : '+' } };
	int magnitude = exponent < 0 ? -exponent : exponent;

	for (int rest = magnitude; rest || suffix.length < 2 + least_digits; rest /= 10)
		suffix.length++;
	for (int i = suffix.length - 1; i >= 2; i--, magnitude /= 10)
		suffix.bytes[i] = '0' + magnitude % 10;
	return suffix;
}

/* Puts `count` digits from index `first`. Before the first digit and after the last there are zeros. */
static void put_digits(struct sink *sink, const struct decimal *decimal, long first, long count)
{
	long leading = first >= 0 ? 0 : -first < count ? -first : count;
	long stored = decimal->count - (first + leading);

	stored = stored < 0 ? 0 : stored < count - leading ? stored : count - leading;
	repeat(sink, '0', leading);
	put(sink, decimal->digits + first + leading, stored);
	repeat(sink, '0', count - leading - stored);
}

/* Puts the digits with a point after `point` of them, and `precision` more after that. */
static void put_number(struct sink *sink, const struct conversion *conversion, struct affix prefix,
		       const struct decimal *decimal, int point, long precision, struct affix suffix)
{
	int whole = point > 0 ? point : 1;
	bool has_point = precision || conversion->flags & FLAG_ALTERNATE;
	long padding = open_field(sink, conversion, prefix.bytes, prefix.length,
				  whole + has_point + precision + suffix.length);

	put_digits(sink, decimal, point - whole, whole);
	put(sink, ".", has_point);
	put_digits(sink, decimal, point, precision);
	put(sink, suffix.bytes, suffix.length);
	repeat(sink, ' ', padding);
}

static void format_decimal(struct sink *sink, const struct conversion *conversion, const struct real *number)
{
	long precision = conversion->precision == NO_PRECISION ? DEFAULT_PRECISION : conversion->precision;
	char style = to_lower(conversion->letter);
	bool scientific = style == 'e';
	struct affix suffix = { 0 };
	struct decimal decimal;

	if (style == 'f') {
		__decimal_of_real(&decimal, number, DIGITS_AFTER_POINT, precision);
	} else if (style == 'e') {
		__decimal_of_real(&decimal, number, SIGNIFICANT_DIGITS, precision + 1);
	} else {
		long significant = precision ? precision : 1;

		__decimal_of_real(&decimal, number, SIGNIFICANT_DIGITS, significant);
		scientific = decimal.point - 1 < -4 || decimal.point - 1 >= significant;
		precision = (conversion->flags & FLAG_ALTERNATE ? significant : decimal.count) -
			    (scientific ? 1 : decimal.point);
		if (precision < 0)
			precision = 0;
	}
	if (scientific)
		suffix = exponent_suffix(cased(conversion, 'e'), decimal.point - 1, 2);
	put_number(sink, conversion, sign_of(conversion, number), &decimal, scientific ? 1 : decimal.point, precision,
		   suffix);
}

/* As in glibc, the first digit holds a double's leading bit, or a long double's leading four. */
static void format_hexadecimal(struct sink *sink, const struct conversion *conversion, const struct real *number)
{
	int places = conversion->length == LENGTH_LONG_LONG ? 15 : 13;
	int exponent = number->mantissa ? number->exponent + 4 * places : 0;
	struct affix prefix = sign_of(conversion, number);
	uint128 mantissa = number->mantissa;
	struct decimal digits;

	if (conversion->precision == NO_PRECISION) {
		for (; places && !(mantissa & 15); places--)
			mantissa >>= 4;
	} else if (conversion->precision < places) {
		int dropped = 4 * (places - conversion->precision);

		/* Adding just under a half, and the last kept bit, sends ties to even. */
		mantissa = (mantissa + (1ul << (dropped - 1)) - 1 + (mantissa >> dropped & 1)) >> dropped;
		places = conversion->precision;
		if (mantissa >> 4 * places > 15) {
			mantissa >>= 4;
			exponent += 4;
		}
	}
	digits.count = places + 1;
	for (int i = places; i >= 0; i--, mantissa >>= 4)
		digits.digits[i] = digit_set(conversion->letter)[mantissa & 15];
	prefix.bytes[prefix.length++] = '0';
	prefix.bytes[prefix.length++] = cased(conversion, 'x');
	put_number(sink, conversion, prefix, &digits, 1,
		   conversion->precision == NO_PRECISION ? places : conversion->precision,
		   exponent_suffix(cased(conversion, 'p'), exponent, 1));
}

static void format_special(struct sink *sink, struct conversion conversion, const struct real *number)
{
	static const char *const names[2][2] = { { "INF", "NAN" }, { "inf", "nan" } };
	struct affix sign = sign_of(&conversion, number);
	long padding;

	conversion.flags &= ~FLAG_ZERO;
	padding = open_field(sink, &conversion, sign.bytes, sign.length, 3);
	put(sink, names[conversion.letter >= 'a'][number->kind == REAL_NAN], 3);
	repeat(sink, ' ', padding);
}

void __format_real(struct sink *sink, struct conversion conversion, struct real number)
{
	if (number.kind != REAL_FINITE)
		format_special(sink, conversion, &number);
	else if (to_lower(conversion.letter) == 'a')
		format_hexadecimal(sink, &conversion, &number);
	else
		format_decimal(sink, &conversion, &number);
}
