#include "../alias.h"
#include "../variadic.h"
#include "scan.h"

int vfscanf(FILE *stream, const char *format, va_list arguments)
{
	return __scan(&(struct source){ .stream = stream }, format, arguments, false);
}
ALIAS_C99(vfscanf);
ALIAS_C23(vfscanf);

int vscanf(const char *format, va_list arguments)
{
	return vfscanf(stdin, format, arguments);
}
ALIAS_C99(vscanf);
ALIAS_C23(vscanf);

int vsscanf(const char *string, const char *format, va_list arguments)
{
	return __scan(&(struct source){ .string = string }, format, arguments, false);
}
ALIAS_C99(vsscanf);
ALIAS_C23(vsscanf);

int fscanf(FILE *stream, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vfscanf(stream, format, arguments));
}
ALIAS_C99(fscanf);
ALIAS_C23(fscanf);

int scanf(const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vfscanf(stdin, format, arguments));
}
ALIAS_C99(scanf);
ALIAS_C23(scanf);

int sscanf(const char *string, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vsscanf(string, format, arguments));
}
ALIAS_C99(sscanf);
ALIAS_C23(sscanf);
