/* Between seconds and the Gregorian calendar. Local time is UTC. */
#include "calendar.h"
#include "../alias.h"
#include <errno.h>
#include <limits.h>
#include <time.h>

#define EPOCH_YEAR 1970
/* The epoch was a Thursday. */
#define EPOCH_WEEKDAY 4
#define SECONDS_PER_DAY 86400
#define DAYS_PER_400_YEARS 146097
#define ASCTIME_SIZE 26

/* gmtime and localtime share their result, as do asctime and ctime. */
static struct tm shared_date;
static char shared_text[ASCTIME_SIZE];

static long leap_years_before(long year)
{
	return floor_divide(year - 1, 4) - floor_divide(year - 1, 100) + floor_divide(year - 1, 400);
}

/* Counted from the epoch. */
static long first_day_of_year(long year)
{
	return 365 * (year - EPOCH_YEAR) + leap_years_before(year) - leap_years_before(EPOCH_YEAR);
}

/* Counted from the start of the year. */
static int first_day_of_month(long year, int month)
{
	static const short in_common_year[] = { 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334 };

	return in_common_year[month] + (month > 1 && is_leap_year(year));
}

static long year_of(long day)
{
	/* The mean year's length puts the estimate within one of the truth. */
	long year = EPOCH_YEAR + floor_divide(day * 400, DAYS_PER_400_YEARS) + 1;

	while (first_day_of_year(year) > day)
		year--;
	return year;
}

struct tm *gmtime_r(const time_t *time, struct tm *date)
{
	long day = floor_divide(*time, SECONDS_PER_DAY), year = year_of(day);
	int second = floor_modulo(*time, SECONDS_PER_DAY), day_of_year = day - first_day_of_year(year), month = 11;

	if (year - YEAR_BASE > INT_MAX || year - YEAR_BASE < INT_MIN) {
		errno = EOVERFLOW;
		return NULL;
	}
	while (first_day_of_month(year, month) > day_of_year)
		month--;
	*date = (struct tm){
		.tm_sec = second % 60,
		.tm_min = second / 60 % 60,
		.tm_hour = second / 3600,
		.tm_mday = day_of_year - first_day_of_month(year, month) + 1,
		.tm_mon = month,
		.tm_year = year - YEAR_BASE,
		.tm_wday = floor_modulo(day + EPOCH_WEEKDAY, 7),
		.tm_yday = day_of_year,
		.tm_zone = "GMT",
	};
	return date;
}

struct tm *localtime_r(const time_t *time, struct tm *date)
{
	if (!gmtime_r(time, date))
		return NULL;
	date->tm_zone = "UTC";
	return date;
}

struct tm *gmtime(const time_t *time)
{
	return gmtime_r(time, &shared_date);
}

struct tm *localtime(const time_t *time)
{
	return localtime_r(time, &shared_date);
}

time_t mktime(struct tm *date)
{
	long year = YEAR_BASE + date->tm_year + floor_divide(date->tm_mon, 12);
	long day =
		first_day_of_year(year) + first_day_of_month(year, floor_modulo(date->tm_mon, 12)) + date->tm_mday - 1;
	time_t time = day * SECONDS_PER_DAY + date->tm_hour * 3600L + date->tm_min * 60L + date->tm_sec;

	return localtime_r(&time, date) ? time : -1;
}
ALIAS(timegm, mktime);

/* There is no other zone to switch to. */
void tzset(void)
{
}

char *asctime_r(const struct tm *date, char *text)
{
	if (strftime(text, ASCTIME_SIZE, "%c\n", date))
		return text;
	errno = EOVERFLOW;
	return NULL;
}

char *asctime(const struct tm *date)
{
	return asctime_r(date, shared_text);
}

char *ctime_r(const time_t *time, char *text)
{
	struct tm date;

	return localtime_r(time, &date) ? asctime_r(&date, text) : NULL;
}

char *ctime(const time_t *time)
{
	return ctime_r(time, shared_text);
}
