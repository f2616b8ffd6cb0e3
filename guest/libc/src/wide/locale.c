/* The locales C and C.UTF-8 differ in their characters alone. The second stands in for any UTF-8 locale. */
#include "utf8.h"
#include <limits.h>
#include <locale.h>
#include <string.h>

bool __locale_is_utf8;

/* The empty name asks for the user's locale, which today is nearly always a UTF-8 one. */
static bool names_utf8(const char *name)
{
	const char *encoding = strchr(name, '.');

	return !*name || (encoding && (!strcasecmp(encoding, ".UTF-8") || !strcasecmp(encoding, ".utf8")));
}

char *setlocale(int category, const char *name)
{
	bool has_characters = category == LC_ALL || category == LC_CTYPE;

	if (category < 0 || category > LC_ALL)
		return NULL;
	if (name && !names_utf8(name) && strcmp(name, "C") && strcmp(name, "POSIX"))
		return NULL;
	if (name && has_characters)
		__locale_is_utf8 = names_utf8(name);
	return has_characters && __locale_is_utf8 ? "C.UTF-8" : "C";
}

struct lconv *localeconv(void)
{
	/* Only the decimal point is defined. */
	static struct lconv conventions = {
		".",	  "",	    "",	      "",	"",	  "",	    "",	      "",
		"",	  "",	    CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX,
		CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX,
	};

	return &conventions;
}
