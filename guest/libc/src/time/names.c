/* How the C locale writes dates. */
#include "calendar.h"
#include <stddef.h>

const char *const __weekday_names[7] = {
	"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday",
};

const char *const __month_names[12] = {
	"January", "February", "March",	    "April",   "May",	   "June",
	"July",	   "August",   "September", "October", "November", "December",
};

const char *__date_shorthand(char letter)
{
	switch (letter) {
	case 'c':
		return "%a %b %e %T %Y";
	case 'D':
	case 'x':
		return "%m/%d/%y";
	case 'F':
		return "%Y-%m-%d";
	case 'n':
		return "\n";
	case 'r':
		return "%I:%M:%S %p";
	case 'R':
		return "%H:%M";
	case 't':
		return "\t";
	case 'T':
	case 'X':
		return "%H:%M:%S";
	default:
		return NULL;
	}
}
