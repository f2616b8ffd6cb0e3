#ifndef CALENDAR_H
#define CALENDAR_H

#include <stdbool.h>

/* tm_year counts from here. */
#define YEAR_BASE 1900L

/* Division and remainder that round down, for dates before the epoch. The divisor is positive. */
static inline long floor_divide(long dividend, long divisor)
{
	return dividend / divisor - (dividend % divisor < 0);
}

static inline long floor_modulo(long dividend, long divisor)
{
	return dividend - floor_divide(dividend, divisor) * divisor;
}

static inline bool is_leap_year(long year)
{
	return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

#endif
