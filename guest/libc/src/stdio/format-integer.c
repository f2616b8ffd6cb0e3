#include "format.h"

/* The argument's slot may hold anything above its own bits. */
static long sign_extended(unsigned long argument, enum length length)
{
	return length == LENGTH_DEFAULT ? (int)argument :
	       length == LENGTH_CHAR	? (signed char)argument :
	       length == LENGTH_SHORT	? (short)argument :
					  (long)argument;
}

static unsigned long zero_extended(unsigned long argument, enum length length)
{
	return length == LENGTH_DEFAULT ? (unsigned int)argument :
	       length == LENGTH_CHAR	? (unsigned char)argument :
	       length == LENGTH_SHORT	? (unsigned short)argument :
					  argument;
}

/* Writes backwards from `end`, and returns the first digit. Zero has no digits: the precision supplies it. */
static char *write_digits(char *end, unsigned long value, char letter)
{
	const char *digits = digit_set(letter);
	int bits;

	if (letter == 'd' || letter == 'i' || letter == 'u') {
		for (; value; value /= 10)
			*--end = '0' + value % 10;
		return end;
	}
	bits = letter == 'o' ? 3 : to_lower(letter) == 'b' ? 1 : 4;
	for (; value; value >>= bits)
		*--end = digits[value & ((1 << bits) - 1)];
	return end;
}

void __format_integer(struct sink *sink, struct conversion conversion, unsigned long argument)
{
	char buffer[64], *end = buffer + sizeof(buffer), *first, prefix[3];
	int prefix_length = 0;
	long zeros, padding;

	if (conversion.letter == 'd' || conversion.letter == 'i') {
		long value = sign_extended(argument, conversion.length);

		prefix_length = write_sign(prefix, conversion.flags, value < 0);
		argument = value < 0 ? -(unsigned long)value : (unsigned long)value;
	} else if (conversion.letter != 'p') {
		argument = zero_extended(argument, conversion.length);
	} else if (argument) {
		prefix_length = write_sign(prefix, conversion.flags, false);
		conversion.flags |= FLAG_ALTERNATE;
		conversion.letter = 'x';
	} else {
		conversion = (struct conversion){ conversion.flags, conversion.width, NO_PRECISION, .letter = 's' };
		__format_text(sink, conversion, (unsigned long)"(nil)");
		return;
	}

	first = write_digits(end, argument, conversion.letter);
	if (conversion.precision == NO_PRECISION)
		conversion.precision = 1;
	else
		conversion.flags &= ~FLAG_ZERO;
	zeros = conversion.precision > end - first ? conversion.precision - (end - first) : 0;

	if (conversion.flags & FLAG_ALTERNATE) {
		if (conversion.letter == 'o' && !zeros)
			zeros = 1;
		if (argument && (to_lower(conversion.letter) == 'x' || to_lower(conversion.letter) == 'b')) {
			prefix[prefix_length++] = '0';
			prefix[prefix_length++] = conversion.letter;
		}
	}
	padding = open_field(sink, &conversion, prefix, prefix_length, zeros + (end - first));
	repeat(sink, '0', zeros);
	put(sink, first, end - first);
	repeat(sink, ' ', padding);
}
