#ifndef CALENDAR_H
#define CALENDAR_H

#include <stdbool.h>

/* tm_year counts from here. */
#define YEAR_BASE 1900L
/* The length of a name such as "Mon". */
#define ABBREVIATED 3

extern const char *const __weekday_names[7], *const __month_names[12];

/* The format that a conversion such as %T stands for, or NULL. */
const char *__date_shorthand(char letter);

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
