/* Parses into a date of its own, then stores only the fields that the text gave, so it reads none of the caller's. */
#include "../string/characters.h"
#include "calendar.h"
#include <limits.h>
#include <string.h>
#include <time.h>

#define UNSET INT_MIN
/* A two-digit year below this is in the 21st century. */
#define FIRST_SHORT_YEAR 69

struct parser {
	const char *next;
	struct tm date;
	bool twelve_hours, afternoon;
};

static void skip_space(struct parser *parser)
{
	while (is_space(*parser->next))
		parser->next++;
}

/* Takes as many digits as `most` has, at most, and stores the number less `origin`. */
static bool take_number(struct parser *parser, int *field, int least, int most, int origin)
{
	int value = 0;

	skip_space(parser);
	if (!is_digit(*parser->next))
		return false;
	for (int rest = most; rest && value * 10 <= most && is_digit(*parser->next); rest /= 10)
		value = value * 10 + (*parser->next++ - '0');
	*field = value - origin;
	return value >= least && value <= most;
}

static bool take_word(struct parser *parser, const char *word, size_t length)
{
	bool matches = !strncasecmp(parser->next, word, length);

	parser->next += matches ? length : 0;
	return matches;
}

static bool take_name(struct parser *parser, int *field, const char *const *names, int count)
{
	for (*field = 0; *field < count; ++*field)
		if (take_word(parser, names[*field], strlen(names[*field])) ||
		    take_word(parser, names[*field], ABBREVIATED))
			return true;
	return false;
}

static bool take_date(struct parser *parser, const char *format);

static bool take_conversion(struct parser *parser, char letter)
{
	struct tm *date = &parser->date;

	switch (letter) {
	case 'a':
	case 'A':
		return take_name(parser, &date->tm_wday, __weekday_names, 7);
	case 'b':
	case 'B':
	case 'h':
		return take_name(parser, &date->tm_mon, __month_names, 12);
	case 'd':
	case 'e':
		return take_number(parser, &date->tm_mday, 1, 31, 0);
	case 'H':
		return take_number(parser, &date->tm_hour, 0, 23, 0);
	case 'I':
		parser->twelve_hours = true;
		return take_number(parser, &date->tm_hour, 1, 12, 0);
	case 'j':
		return take_number(parser, &date->tm_yday, 1, 366, 1);
	case 'm':
		return take_number(parser, &date->tm_mon, 1, 12, 1);
	case 'M':
		return take_number(parser, &date->tm_min, 0, 59, 0);
	case 'p':
		parser->afternoon = take_word(parser, "PM", 2);
		return parser->afternoon || take_word(parser, "AM", 2);
	case 'S':
		return take_number(parser, &date->tm_sec, 0, 61, 0);
	case 'w':
		return take_number(parser, &date->tm_wday, 0, 6, 0);
	case 'y':
		if (!take_number(parser, &date->tm_year, 0, 99, 0))
			return false;
		date->tm_year += date->tm_year < FIRST_SHORT_YEAR ? 100 : 0;
		return true;
	case 'Y':
		return take_number(parser, &date->tm_year, 0, 9999, YEAR_BASE);
	case '%':
		return take_word(parser, "%", 1);
	default:
		return __date_shorthand(letter) && take_date(parser, __date_shorthand(letter));
	}
}

static bool take_date(struct parser *parser, const char *format)
{
	for (; *format; format++) {
		if (is_space(*format))
			skip_space(parser);
		else if (*format == '%' ? !take_conversion(parser, *++format) : *parser->next++ != *format)
			return false;
	}
	return true;
}

static void store(int *field, int value)
{
	if (value != UNSET)
		*field = value;
}

char *strptime(const char *text, const char *format, struct tm *date)
{
	struct parser parser = {
		text, { .tm_sec = UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET }, false, false
	};
	struct tm *parsed = &parser.date;

	if (!take_date(&parser, format))
		return NULL;
	if (parser.twelve_hours)
		parsed->tm_hour = parsed->tm_hour % 12 + 12 * parser.afternoon;
	if (parsed->tm_year != UNSET && parsed->tm_mon != UNSET && parsed->tm_mday != UNSET) {
		struct tm day = { .tm_year = parsed->tm_year, .tm_mon = parsed->tm_mon, .tm_mday = parsed->tm_mday };

		mktime(&day);
		date->tm_wday = day.tm_wday;
		date->tm_yday = day.tm_yday;
	}
	store(&date->tm_sec, parsed->tm_sec);
	store(&date->tm_min, parsed->tm_min);
	store(&date->tm_hour, parsed->tm_hour);
	store(&date->tm_mday, parsed->tm_mday);
	store(&date->tm_mon, parsed->tm_mon);
	store(&date->tm_year, parsed->tm_year);
	store(&date->tm_wday, parsed->tm_wday);
	store(&date->tm_yday, parsed->tm_yday);
	return (char *)parser.next;
}
