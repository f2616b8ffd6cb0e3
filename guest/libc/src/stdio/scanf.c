/* Objects built against glibc's headers call these by names that start with __isoc99_. */
#include "../alias.h"
#include "../variadic.h"
#include "scan.h"

int vfscanf(FILE *stream, const char *format, va_list arguments)
{
	return __scan(&(struct source){ .stream = stream }, format, arguments, false);
}
ALIAS(__isoc99_vfscanf, vfscanf);

int vscanf(const char *format, va_list arguments)
{
	return vfscanf(stdin, format, arguments);
}
ALIAS(__isoc99_vscanf, vscanf);

int vsscanf(const char *string, const char *format, va_list arguments)
{
	return __scan(&(struct source){ .string = string }, format, arguments, false);
}
ALIAS(__isoc99_vsscanf, vsscanf);

int fscanf(FILE *stream, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vfscanf(stream, format, arguments));
}
ALIAS(__isoc99_fscanf, fscanf);

int scanf(const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vfscanf(stdin, format, arguments));
}
ALIAS(__isoc99_scanf, scanf);

int sscanf(const char *string, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vsscanf(string, format, arguments));
}
ALIAS(__isoc99_sscanf, sscanf);
