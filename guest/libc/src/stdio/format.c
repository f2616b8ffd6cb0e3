/* Walks a printf format, and fetches each conversion's arguments. */
#include "format.h"
#include <errno.h>
#include <string.h>

/* The highest n in %n$. */
#define MAX_POSITION 64

/* Where a value comes from. A positive number is an argument's position. */
enum { NO_ARGUMENT = -1, NEXT_ARGUMENT = 0 };

/* A conversion as it is written, before the arguments fill in its stars. */
struct directive {
	struct conversion conversion;
	int value_from, width_from, precision_from;
};

enum argument_class { CLASS_INTEGER, CLASS_DOUBLE, CLASS_LONG_DOUBLE };

struct arguments {
	va_list list;
	const char *format;
	/* With numbered arguments, all are fetched when the first is needed. */
	bool fetched;
	uint128 numbered[MAX_POSITION + 1];
};

static inline unsigned int flag_of(char character)
{
	switch (character) {
	case '-':
		return FLAG_LEFT;
	case '+':
		return FLAG_PLUS;
	case ' ':
		return FLAG_SPACE;
	case '#':
		return FLAG_ALTERNATE;
	case '0':
		return FLAG_ZERO;
	default:
		return 0;
	}
}

static inline int take_position(const char **format)
{
	const char *next = *format;
	int position = take_count(&next);

	if (*next != '$' || position < 1 || position > MAX_POSITION)
		return NEXT_ARGUMENT;
	*format = next + 1;
	return position;
}

/* A width or a precision. Returns where its value comes from. */
static inline int take_amount(const char **format, int *amount)
{
	if (**format != '*') {
		*amount = take_count(format);
		return NO_ARGUMENT;
	}
	++*format;
	return take_position(format);
}

/* Starts after the percent sign, and returns where the directive ends. */
static const char *parse_directive(const char *format, struct directive *directive)
{
	struct conversion *conversion = &directive->conversion;

	*directive = (struct directive){ { .precision = NO_PRECISION }, NEXT_ARGUMENT, NO_ARGUMENT, NO_ARGUMENT };
	/* All that can come before the length is below the letters. */
	if (*format < 'A') {
		directive->value_from = take_position(&format);
		/* The apostrophe asks for thousands separators, which neither locale has. */
		for (unsigned int flag; (flag = flag_of(*format)) || *format == '\''; format++)
			conversion->flags |= flag;
		directive->width_from = take_amount(&format, &conversion->width);
		if (*format == '.') {
			format++;
			directive->precision_from = take_amount(&format, &conversion->precision);
		}
	}
	conversion->length = take_length(&format);
	conversion->letter = *format;
	return *format ? format + 1 : format;
}

static enum argument_class class_of(const struct conversion *conversion)
{
	if (!is_real_conversion(conversion->letter))
		return CLASS_INTEGER;
	return conversion->length == LENGTH_LONG_LONG ? CLASS_LONG_DOUBLE : CLASS_DOUBLE;
}

/* Returns the argument's bits. Every integer and pointer takes one 8-byte slot. */
static inline uint128 fetch_next(va_list list, enum argument_class class)
{
	uint128 *slot;

	if (class == CLASS_INTEGER)
		return va_arg(list, unsigned long);
	if (class == CLASS_DOUBLE)
		return bits_of_double(va_arg(list, double));
	/* va_arg would go through the x87. The ABI passes a long double on the stack, aligned to 16 bytes. */
	slot = (uint128 *)(((size_t)list->overflow_arg_area + 15) & -16);
	list->overflow_arg_area = slot + 1;
	return *slot;
}

static int larger(int a, int b)
{
	return a > b ? a : b;
}

/* To reach one argument, the class of each before it must be known, and only the whole format tells that. */
static void fetch_numbered(struct arguments *arguments)
{
	unsigned char classes[MAX_POSITION + 1];
	struct directive directive;
	int last = 0;

	memset(classes, CLASS_INTEGER, sizeof(classes));
	for (const char *next = arguments->format; (next = strchr(next, '%'));) {
		next = parse_directive(next + 1, &directive);
		classes[directive.value_from] = class_of(&directive.conversion);
		last = larger(larger(last, directive.value_from),
			      larger(directive.width_from, directive.precision_from));
	}
	for (int position = 1; position <= last; position++)
		arguments->numbered[position] = fetch_next(arguments->list, classes[position]);
	arguments->fetched = true;
}

static inline uint128 fetch(struct arguments *arguments, int from, enum argument_class class)
{
	if (from == NEXT_ARGUMENT)
		return fetch_next(arguments->list, class);
	if (!arguments->fetched)
		fetch_numbered(arguments);
	return arguments->numbered[from];
}

static void fill_in_stars(struct directive *directive, struct arguments *arguments)
{
	struct conversion *conversion = &directive->conversion;

	if (directive->width_from != NO_ARGUMENT) {
		int width = fetch(arguments, directive->width_from, CLASS_INTEGER);

		if (width < 0)
			conversion->flags |= FLAG_LEFT;
		conversion->width = width >= 0 ? width : width == INT_MIN ? INT_MAX : -width;
	}
	if (directive->precision_from != NO_ARGUMENT)
		conversion->precision =
			larger(fetch(arguments, directive->precision_from, CLASS_INTEGER), NO_PRECISION);
}

enum outcome { CONVERTED, UNKNOWN_LETTER, FAILED };

static enum outcome convert(struct sink *sink, const struct directive *directive, struct arguments *arguments)
{
	struct conversion conversion = directive->conversion;
	int from = directive->value_from;

	switch (conversion.letter) {
	case 'd':
	case 'i':
	case 'u':
	case 'o':
	case 'x':
	case 'X':
	case 'b':
	case 'B':
	case 'p':
		__format_integer(sink, conversion, fetch(arguments, from, CLASS_INTEGER));
		return CONVERTED;
	case 'c':
	case 'C':
	case 's':
	case 'S':
		return __format_text(sink, conversion, fetch(arguments, from, CLASS_INTEGER)) ? CONVERTED : FAILED;
	case 'm':
		conversion.letter = 's';
		conversion.length = LENGTH_DEFAULT;
		return __format_text(sink, conversion, (unsigned long)strerror(errno)) ? CONVERTED : FAILED;
	case 'n':
		store_integer((void *)(size_t)fetch(arguments, from, CLASS_INTEGER), conversion.length, sink->total);
		return CONVERTED;
	case '%':
		put(sink, "%", 1);
		return CONVERTED;
	case '\0':
		errno = EINVAL;
		return FAILED;
	}
	if (class_of(&conversion) == CLASS_INTEGER)
		return UNKNOWN_LETTER;
	__format_real(sink, conversion,
		      __real_unpack(fetch(arguments, from, class_of(&conversion)),
				    conversion.length == LENGTH_LONG_LONG ? REAL_EXTENDED : REAL_DOUBLE));
	return CONVERTED;
}

int __format(struct sink *sink, const char *format, va_list list)
{
	struct arguments arguments;
	enum outcome outcome = CONVERTED;

	va_copy(arguments.list, list);
	arguments.format = format;
	arguments.fetched = false;
	while (*format && outcome != FAILED) {
		const char *start = format;
		struct directive directive;

		if (*format != '%') {
			while (*format && *format != '%')
				format++;
			put(sink, start, format - start);
			continue;
		}
		format = parse_directive(format + 1, &directive);
		fill_in_stars(&directive, &arguments);
		outcome = convert(sink, &directive, &arguments);
		if (outcome == UNKNOWN_LETTER)
			put(sink, start, format - start);
	}
	va_end(arguments.list);
	if (sink->total > INT_MAX) {
		errno = EOVERFLOW;
		return -1;
	}
	return outcome == FAILED ? -1 : (int)sink->total;
}
