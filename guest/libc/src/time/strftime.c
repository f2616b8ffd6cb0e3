/* Each conversion reads only the fields that it prints, since a program may have set no others. */
#include "../stdio/format.h"
#include "calendar.h"
#include <string.h>
#include <time.h>

#define WHOLE_NAME NO_PRECISION

/* `padding` is '0', '_' for spaces, or '-' for none. */
struct number {
	long value;
	int width;
	char padding;
};

struct iso_week {
	long year;
	int week;
};

/* A week belongs to the year that its Thursday is in. */
static struct iso_week iso_week_of(const struct tm *date)
{
	long year = YEAR_BASE + date->tm_year;
	int thursday = date->tm_yday - (date->tm_wday + 6) % 7 + 3;

	if (thursday < 0)
		thursday += 365 + is_leap_year(--year);
	else if (thursday >= 365 + is_leap_year(year))
		thursday -= 365 + is_leap_year(year++);
	return (struct iso_week){ year, thursday / 7 + 1 };
}

static time_t seconds_of(const struct tm *date)
{
	struct tm copy = {
		.tm_sec = date->tm_sec, date->tm_min, date->tm_hour, date->tm_mday, date->tm_mon, date->tm_year
	};

	return mktime(&copy);
}

/* The width is 0 if the letter does not stand for a number. */
static struct number number_for(char letter, const struct tm *date)
{
	switch (letter) {
	case 'C':
		return (struct number){ floor_divide(YEAR_BASE + date->tm_year, 100), 1, '0' };
	case 'd':
	case 'e':
		return (struct number){ date->tm_mday, 2, letter == 'd' ? '0' : '_' };
	case 'g':
		return (struct number){ floor_modulo(iso_week_of(date).year, 100), 2, '0' };
	case 'G':
		return (struct number){ iso_week_of(date).year, 1, '0' };
	case 'H':
	case 'k':
		return (struct number){ date->tm_hour, 2, letter == 'H' ? '0' : '_' };
	case 'I':
	case 'l':
		return (struct number){ (date->tm_hour + 11) % 12 + 1, 2, letter == 'I' ? '0' : '_' };
	case 'j':
		return (struct number){ date->tm_yday + 1, 3, '0' };
	case 'm':
		return (struct number){ date->tm_mon + 1, 2, '0' };
	case 'M':
		return (struct number){ date->tm_min, 2, '0' };
	case 's':
		return (struct number){ seconds_of(date), 1, '0' };
	case 'S':
		return (struct number){ date->tm_sec, 2, '0' };
	case 'u':
		return (struct number){ (date->tm_wday + 6) % 7 + 1, 1, '0' };
	case 'U':
		return (struct number){ (date->tm_yday + 7 - date->tm_wday) / 7, 2, '0' };
	case 'V':
		return (struct number){ iso_week_of(date).week, 2, '0' };
	case 'w':
		return (struct number){ date->tm_wday, 1, '0' };
	case 'W':
		return (struct number){ (date->tm_yday + 7 - (date->tm_wday + 6) % 7) / 7, 2, '0' };
	case 'y':
		return (struct number){ floor_modulo(date->tm_year, 100), 2, '0' };
	case 'Y':
		return (struct number){ YEAR_BASE + date->tm_year, 1, '0' };
	default:
		return (struct number){ 0 };
	}
}

/* What a letter expands to, itself a format, or NULL. */
static const char *expansion_of(char letter, const struct tm *date)
{
	switch (letter) {
	case 'p':
		return date->tm_hour < 12 ? "AM" : "PM";
	case 'P':
		return date->tm_hour < 12 ? "am" : "pm";
	case 'z':
		return "+0000";
	case 'Z':
		return date->tm_zone ? date->tm_zone : "UTC";
	default:
		return __date_shorthand(letter);
	}
}

static void put_name(struct sink *sink, const char *const *names, unsigned int count, unsigned int index, int limit)
{
	const char *name = index < count ? names[index] : "?";

	put(sink, name, strnlen(name, limit));
}

static void put_number(struct sink *sink, struct number number)
{
	struct conversion conversion = {
		.flags = number.padding == '0' ? FLAG_ZERO : 0,
		.width = number.padding == '-' ? 0 : number.width,
		.precision = NO_PRECISION,
		.length = LENGTH_LONG,
		.letter = 'd',
	};

	__format_integer(sink, conversion, number.value);
}

static void put_date(struct sink *sink, const char *format, const struct tm *date);

/* Returns whether the letter is a known one. `padding` is the flag that came with it, if any. */
static bool put_conversion(struct sink *sink, char letter, char padding, const struct tm *date)
{
	struct number number = number_for(letter, date);
	const char *expansion = expansion_of(letter, date);

	if (number.width)
		put_number(sink, (struct number){ number.value, number.width, padding ? padding : number.padding });
	else if (expansion)
		put_date(sink, expansion, date);
	else if (letter == 'a' || letter == 'A')
		put_name(sink, __weekday_names, 7, date->tm_wday, letter == 'A' ? WHOLE_NAME : ABBREVIATED);
	else if (letter == 'b' || letter == 'B' || letter == 'h')
		put_name(sink, __month_names, 12, date->tm_mon, letter == 'B' ? WHOLE_NAME : ABBREVIATED);
	else if (letter == '%')
		put(sink, "%", 1);
	else
		return false;
	return true;
}

static void put_date(struct sink *sink, const char *format, const struct tm *date)
{
	while (*format) {
		const char *start = format++;

		if (*start == '%') {
			char padding = *format == '0' || *format == '_' || *format == '-' ? *format++ : '\0';

			/* These ask for the locale's other calendar or digits, which it does not have. */
			format += *format == 'E' || *format == 'O';
			if (*format && put_conversion(sink, *format++, padding, date))
				continue;
		}
		put(sink, start, format - start);
	}
}

size_t strftime(char *text, size_t size, const char *format, const struct tm *date)
{
	struct sink sink = { .next = text, .room = size };

	put_date(&sink, format, date);
	if (sink.total >= size)
		return 0;
	*sink.next = '\0';
	return sink.total;
}
