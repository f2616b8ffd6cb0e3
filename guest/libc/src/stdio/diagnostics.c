/* perror and err.h. */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

void perror(const char *context)
{
	if (context && *context)
		fprintf(stderr, "%s: %m\n", context);
	else
		fprintf(stderr, "%m\n");
}

static void begin_warning(const char *format, va_list arguments)
{
	fprintf(stderr, "%s: ", program_invocation_short_name);
	if (format)
		vfprintf(stderr, format, arguments);
}

void vwarn(const char *format, va_list arguments)
{
	begin_warning(format, arguments);
	fprintf(stderr, format ? ": %m\n" : "%m\n");
}

void vwarnx(const char *format, va_list arguments)
{
	begin_warning(format, arguments);
	fputc('\n', stderr);
}

#define WARN_WITH(printer)                   \
	do {                                 \
		va_list arguments;           \
                                             \
		va_start(arguments, format); \
		printer(format, arguments);  \
		va_end(arguments);           \
	} while (0)

void warn(const char *format, ...)
{
	WARN_WITH(vwarn);
}

void warnx(const char *format, ...)
{
	WARN_WITH(vwarnx);
}

void err(int status, const char *format, ...)
{
	WARN_WITH(vwarn);
	exit(status);
}

void errx(int status, const char *format, ...)
{
	WARN_WITH(vwarnx);
	exit(status);
}
