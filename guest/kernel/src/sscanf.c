/* The kernel's sscanf: integers, characters, words and sets. It takes no plus sign, and gives 0 where C gives EOF. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

/* Enough for 64 bits in octal, with a sign and leading zeros. */
#define MAX_NUMBER_LENGTH 64

struct field {
	bool is_skipped;
	/* 0 if none was given. */
	size_t width;
	/* Of an integer's destination. */
	int bytes;
	char kind;
	/* For `[`: what stands between the brackets. */
	const char *set;
	size_t set_length;
};

/* Gives the rest of the format, or NULL if the field is cut short. */
static const char *parse_field(const char *format, struct field *field)
{
	*field = (struct field){ .is_skipped = *format == '*', .bytes = sizeof(int) };
	format += field->is_skipped;
	field->width = simple_strtoul(format, (char **)&format, 10);
	for (; *format && strchr("hlLzZ", *format); format++)
		field->bytes = *format == 'h' ? field->bytes / 2 : sizeof(long);
	field->kind = *format++;
	if (field->kind != '[')
		return field->kind ? format : NULL;
	field->set = format;
	field->set_length = strcspn(format, "]");
	return format[field->set_length] ? format + field->set_length + 1 : NULL;
}

static void store_integer(void *to, u64 value, int bytes)
{
	if (to)
		memcpy(to, &value, bytes);
}

static bool belongs(const struct field *field, char character)
{
	if (field->kind == '[') {
		bool inverted = field->set[0] == '^';

		return inverted == !memchr(field->set + inverted, character, field->set_length - inverted);
	}
	return field->kind == 'c' || !isspace(character);
}

/* Each scanner gives the number of characters that it took, 0 for a failure. `to` is NULL for a skipped field. */
static size_t scan_text(const char *text, const struct field *field, char *to)
{
	size_t limit = field->width ? field->width : field->kind == 'c' ? 1 : SIZE_MAX, length;

	for (length = 0; length < limit && text[length] && belongs(field, text[length]); length++)
		if (to)
			to[length] = text[length];
	if (to && length && field->kind != 'c')
		to[length] = '\0';
	return length;
}

static size_t scan_integer(const char *text, const struct field *field, void *to)
{
	unsigned int base = field->kind == 'i' ? 0 : field->kind == 'o' ? 8 : tolower(field->kind) == 'x' ? 16 : 10;
	bool negative = *text == '-' && (field->kind == 'd' || field->kind == 'i');
	char copy[MAX_NUMBER_LENGTH + 1], *end;
	const char *number = text;
	u64 value;

	if (field->width) {
		strscpy(copy, text, min(field->width + 1, sizeof(copy)));
		number = copy;
	}
	value = simple_strtoull(number + negative, &end, base);
	if (end == number + negative)
		return 0;
	store_integer(to, negative ? -value : value, field->bytes);
	return end - number;
}

int vsscanf(const char *start, const char *format, va_list arguments)
{
	const char *text = start;
	int assigned = 0;

	while (*format) {
		struct field field;
		size_t taken = 0;
		void *to;

		if (isspace(*format)) {
			format++;
			text = skip_spaces(text);
			continue;
		}
		if (*format != '%' || *++format == '%') {
			if (*text++ != *format++)
				break;
			continue;
		}
		format = parse_field(format, &field);
		if (!format)
			break;
		to = field.is_skipped ? NULL : va_arg(arguments, void *);
		if (field.kind == 'n') {
			store_integer(to, text - start, field.bytes);
			continue;
		}
		if (!strchr("c[", field.kind))
			text = skip_spaces(text);
		if (strchr("cs[", field.kind))
			taken = scan_text(text, &field, to);
		else if (strchr("diouxX", field.kind))
			taken = scan_integer(text, &field, to);
		if (!taken)
			break;
		text += taken;
		assigned += !field.is_skipped;
	}
	return assigned;
}
