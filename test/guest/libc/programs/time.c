#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static void parse(const char *text, const char *format)
{
	struct tm date = { 0 };
	const char *rest = strptime(text, format, &date);

	if (rest)
		printf("[%s] %d %s", rest, date.tm_yday, asctime(&date));
	else
		printf("%s is not %s\n", text, format);
}

int main(void)
{
	static const time_t times[] = { 0, -1, 951782400, 1230768000, 1609459199, 1709210096, 4107542400, -2208988800 };
	/* Only the fields that mktime and %F need are set. */
	struct tm *date = malloc(sizeof(*date));
	struct timespec before, after;
	char text[200];

	for (size_t i = 0; i < sizeof(times) / sizeof(*times); i++) {
		strftime(text, sizeof(text), "%c|%A %B|%C %y %j|%F %r|%G-%V-%u %U %W %w|%D %R %z %Z|%-d %_m %k %% %s",
			 gmtime(&times[i]));
		printf("%s\n%s", text, ctime(&times[i]));
	}
	date->tm_year = 123;
	date->tm_mon = 13;
	date->tm_mday = 31;
	printf("%zu %zu\n", strftime(text, 11, "%F", date), strftime(text, 10, "%F", date));
	date->tm_hour = -1;
	date->tm_min = 0;
	date->tm_sec = 90;
	date->tm_isdst = 0;
	printf("%ld ", (long)mktime(date));
	printf("%d %s", date->tm_yday, asctime(date));
	free(date);

	parse("2024-02-29T23:59:07Z", "%FT%T");
	parse("tuesday,  5 Mar 68 12:30 am", "%a, %e %B %y %I:%M %p");
	parse("19991231", "%Y%m%d");
	parse("2024-13-01", "%F");
	parse("12", "%R");

	clock_gettime(CLOCK_MONOTONIC, &before);
	usleep(2000);
	clock_gettime(CLOCK_MONOTONIC, &after);
	printf("%d %d %g\n", (after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 2000000,
	       time(NULL) > 1500000000, difftime(10, 25));
	return 0;
}
