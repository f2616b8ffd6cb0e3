#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

int main(void)
{
	static const time_t times[] = { 0, -1, 951782400, 1230768000, 1609459199, 1709210096, 4107542400, -2208988800 };
	/* Only the fields that mktime and %F need are set. */
	struct tm *date = malloc(sizeof(*date));
	struct timespec before, after;
	char text[200];

	for (size_t i = 0; i < sizeof(times) / sizeof(*times); i++) {
		strftime(text, sizeof(text), "%c|%A %B|%C %y %j|%F %r|%G-%V-%u %U %W %w|%D %R %z %Z|%-d %_m %k %% %s", gmtime(&times[i]));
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

	clock_gettime(CLOCK_MONOTONIC, &before);
	usleep(2000);
	clock_gettime(CLOCK_MONOTONIC, &after);
	printf("%d %d %g\n", (after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 2000000,
	       time(NULL) > 1500000000, difftime(10, 25));
	return 0;
}
