#define _GNU_SOURCE
#include "../variadic.h"
#include "format.h"
#include "stream.h"
#include <services.h>
#include <stdlib.h>

#define CONSOLE_BUFFER_SIZE 1024

struct console_sink {
	struct sink sink;
	char buffer[CONSOLE_BUFFER_SIZE];
};

static void drain_to_console(struct sink *sink)
{
	struct console_sink *console = (struct console_sink *)sink;

	__sim_console_write(console->buffer, sink->next - console->buffer);
	sink->next = console->buffer;
	sink->room = sizeof(console->buffer);
}

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
	struct console_sink console;
	int length;

	if (!may_write(stream))
		return -1;
	console.sink =
		(struct sink){ .next = console.buffer, .room = sizeof(console.buffer), .drain = drain_to_console };
	length = __format(&console.sink, format, arguments);
	drain_to_console(&console.sink);
	return length;
}

int vprintf(const char *format, va_list arguments)
{
	return vfprintf(stdout, format, arguments);
}

int vdprintf(int descriptor, const char *format, va_list arguments)
{
	FILE *stream = __stream_of(descriptor);

	return stream ? vfprintf(stream, format, arguments) : -1;
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments)
{
	struct sink sink = { .next = buffer, .room = size ? size - 1 : 0 };
	int length = __format(&sink, format, arguments);

	if (size)
		*sink.next = '\0';
	return length;
}

int vsprintf(char *buffer, const char *format, va_list arguments)
{
	return vsnprintf(buffer, SIZE_MAX, format, arguments);
}

/* __format works on a copy of the arguments, so they serve twice. */
int vasprintf(char **result, const char *format, va_list arguments)
{
	int length = vsnprintf(NULL, 0, format, arguments);

	if (length < 0 || !(*result = malloc(length + 1ul)))
		return -1;
	return vsprintf(*result, format, arguments);
}

int printf(const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vfprintf(stdout, format, arguments));
}

int fprintf(FILE *stream, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int dprintf(int descriptor, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vdprintf(descriptor, format, arguments));
}

int sprintf(char *buffer, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vsprintf(buffer, format, arguments));
}

int snprintf(char *buffer, size_t size, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vsnprintf(buffer, size, format, arguments));
}

int asprintf(char **text, const char *format, ...)
{
	FORWARD_ARGUMENTS(format, vasprintf(text, format, arguments));
}
