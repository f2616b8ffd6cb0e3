/* Time passes by instructions and by sleeping, so a run reads the same times whenever and wherever it is made. */
#include <errno.h>
#include <services.h>
#include <sys/time.h>
#include <unistd.h>

/* 2020-01-01 00:00:00 UTC. Programs take a time of 0 for "never", and a seed of 0 stalls some generators. */
#define BOOT_TIME 1577836800
#define NANOSECONDS 1000000000
#define NANOSECONDS_PER_MICROSECOND 1000

/* Sleeping moves the clocks on and returns at once. */
static unsigned long nanoseconds_slept;

static int invalid(void)
{
	errno = EINVAL;
	return -1;
}

int clock_gettime(clockid_t clock, struct timespec *now)
{
	unsigned long elapsed = __sim_clock();

	if (clock < 0 || clock > CLOCK_BOOTTIME)
		return invalid();
	if (clock != CLOCK_PROCESS_CPUTIME_ID && clock != CLOCK_THREAD_CPUTIME_ID)
		elapsed += nanoseconds_slept;
	now->tv_sec =
		elapsed / NANOSECONDS + (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE ? BOOT_TIME : 0);
	now->tv_nsec = elapsed % NANOSECONDS;
	return 0;
}

int clock_getres(clockid_t clock, struct timespec *resolution)
{
	if (clock < 0 || clock > CLOCK_BOOTTIME)
		return invalid();
	if (resolution)
		*resolution = (struct timespec){ .tv_nsec = 1 };
	return 0;
}

int timespec_get(struct timespec *now, int base)
{
	return base == TIME_UTC && !clock_gettime(CLOCK_REALTIME, now) ? base : 0;
}

int gettimeofday(struct timeval *now, void *zone)
{
	struct timespec precise;

	clock_gettime(CLOCK_REALTIME, &precise);
	if (now)
		*now = (struct timeval){ precise.tv_sec, precise.tv_nsec / NANOSECONDS_PER_MICROSECOND };
	if (zone)
		*(struct timezone *)zone = (struct timezone){ 0 };
	return 0;
}

time_t time(time_t *copy)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	if (copy)
		*copy = now.tv_sec;
	return now.tv_sec;
}

clock_t clock(void)
{
	return __sim_clock() / (NANOSECONDS / CLOCKS_PER_SEC);
}

double difftime(time_t end, time_t start)
{
	return (double)end - (double)start;
}

int nanosleep(const struct timespec *duration, struct timespec *remaining)
{
	(void)remaining;
	if (duration->tv_sec < 0 || duration->tv_nsec < 0 || duration->tv_nsec >= NANOSECONDS)
		return invalid();
	nanoseconds_slept += (unsigned long)duration->tv_sec * NANOSECONDS + duration->tv_nsec;
	return 0;
}

int usleep(useconds_t microseconds)
{
	nanoseconds_slept += (unsigned long)microseconds * NANOSECONDS_PER_MICROSECOND;
	return 0;
}

unsigned int sleep(unsigned int seconds)
{
	nanoseconds_slept += (unsigned long)seconds * NANOSECONDS;
	return 0;
}
