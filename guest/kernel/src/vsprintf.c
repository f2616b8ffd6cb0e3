/*
 * Formatting, with the kernel's departures from C: no floating point and no %n, a zero always has a digit, `0x` comes
 * before a zero too, and a precision does not cancel the 0 flag.
 */
#include "format.h"
#include <asm/page.h>
#include <linux/ctype.h>

static void pad(struct output *out, char character, int count)
{
	while (count-- > 0)
		put(out, character);
}

void format_number(struct output *out, u64 value, const struct conversion *how)
{
	const char *alphabet = how->upper_case ? hex_asc_upper : hex_asc;
	char digits[22], prefix[2];
	int digit_count = 0, prefix_length = 0, zeros, spaces;

	if (how->is_signed && (s64)value < 0) {
		prefix[prefix_length++] = '-';
		value = -value;
	} else if (how->is_signed && how->positive_sign) {
		prefix[prefix_length++] = how->positive_sign;
	} else if (how->alternate && how->base == 16) {
		prefix[prefix_length++] = '0';
		prefix[prefix_length++] = how->upper_case ? 'X' : 'x';
	} else if (how->alternate && how->base == 8 && value) {
		prefix[prefix_length++] = '0';
	}
	do {
		digits[digit_count++] = alphabet[value % how->base];
		value /= how->base;
	} while (value);

	zeros = max(how->precision - digit_count, 0);
	if (how->zero_pad && !how->left)
		zeros = max(zeros, how->width - prefix_length - digit_count);
	spaces = how->width - prefix_length - zeros - digit_count;

	if (!how->left)
		pad(out, ' ', spaces);
	for (int i = 0; i < prefix_length; i++)
		put(out, prefix[i]);
	pad(out, '0', zeros);
	while (digit_count)
		put(out, digits[--digit_count]);
	if (how->left)
		pad(out, ' ', spaces);
}

/* Named as in Linux, where this is the function that a report on a bad `%s` names. */
static noinline __noclone void string(struct output *out, const char *text, const struct conversion *how)
{
	size_t limit = how->precision < 0 ? SIZE_MAX : how->precision, length = 0;
	char character;

	if (!how->left) {
		while (length < limit && length < how->width && text[length])
			length++;
		pad(out, ' ', how->width - length);
	}
	for (length = 0; length < limit && (character = text[length]); length++)
		put(out, character);
	if (how->left)
		pad(out, ' ', how->width - length);
}

void format_string(struct output *out, const char *text, const struct conversion *how)
{
	string(out, (unsigned long)text < PAGE_SIZE ? "(null)" : text, how);
}

static void format_character(struct output *out, char character, const struct conversion *how)
{
	pad(out, ' ', how->left ? 0 : how->width - 1);
	put(out, character);
	pad(out, ' ', how->left ? how->width - 1 : 0);
}

static const char *parse_flags(const char *format, struct conversion *how)
{
	for (;; format++) {
		if (*format == '-')
			how->left = true;
		else if (*format == '0')
			how->zero_pad = true;
		else if (*format == '#')
			how->alternate = true;
		else if (*format == '+' || *format == ' ')
			how->positive_sign = max(how->positive_sign, *format);
		else
			return format;
	}
}

static int parse_count(const char **format, va_list arguments)
{
	int count = 0;

	if (**format == '*') {
		++*format;
		return va_arg(arguments, int);
	}
	while (isdigit(**format))
		count = count * 10 + *(*format)++ - '0';
	return count;
}

/* Gives the bits of the argument that a length modifier names. */
static int parse_length(const char **format)
{
	char first = **format;

	if (first != 'h' && first != 'l' && first != 'L' && first != 'z' && first != 'Z' && first != 't')
		return 32;
	if (*++*format != first)
		return first == 'h' ? 16 : 64;
	++*format;
	return first == 'h' ? 8 : 64;
}

static u64 next_integer(va_list arguments, int bits, bool is_signed)
{
	u64 value = va_arg(arguments, u64) << (64 - bits);

	return is_signed ? (u64)((s64)value >> (64 - bits)) : value >> (64 - bits);
}

/* Formats the conversion that follows a `%`. Gives the rest of the format, or NULL if the conversion is unknown. */
static const char *convert(struct output *out, const char *format, va_list arguments)
{
	struct conversion how = { .precision = -1, .base = 10 };
	int bits;

	format = parse_flags(format, &how);
	how.has_width = *format == '*' || isdigit(*format);
	how.width = parse_count(&format, arguments);
	how.left |= how.width < 0;
	how.width = abs(how.width);
	if (*format == '.' && (*++format == '*' || isdigit(*format)))
		how.precision = max(parse_count(&format, arguments), 0);
	bits = parse_length(&format);

	switch (*format++) {
	case '%':
		put(out, '%');
		return format;
	case 'c':
		format_character(out, va_arg(arguments, int), &how);
		return format;
	case 's':
		format_string(out, va_arg(arguments, const char *), &how);
		return format;
	case 'p':
		format_pointer(out, va_arg(arguments, const void *), format, &how);
		while (isalnum(*format))
			format++;
		return format;
	case 'd':
	case 'i':
		how.is_signed = true;
		break;
	case 'u':
		break;
	case 'o':
		how.base = 8;
		break;
	case 'X':
		how.upper_case = true;
		fallthrough;
	case 'x':
		how.base = 16;
		break;
	default:
		return NULL;
	}
	format_number(out, next_integer(arguments, bits, how.is_signed), &how);
	return format;
}

/* Stops at an unknown conversion, after which the arguments could not be told apart. */
void format_arguments(struct output *out, const char *format, va_list arguments)
{
	char character;

	while (format && (character = *format++)) {
		if (character == '%')
			format = convert(out, format, arguments);
		else
			put(out, character);
	}
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments)
{
	struct output out = { .buffer = buffer, .size = size };

	if (size > INT_MAX)
		return 0;
	format_arguments(&out, format, arguments);
	if (size)
		buffer[min(out.length, size - 1)] = '\0';
	return out.length;
}
