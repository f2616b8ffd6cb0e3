#include "../alias.h"
#include "stream.h"
#include <services.h>
#include <string.h>

#define CHUNK_SIZE 1024

/*
 * The console service reads behind kmemcheck's back, so the bytes first go through a copy, one by one.
 * It is inlined so that a report names the routine that the program called.
 */
static inline __attribute__((always_inline)) void write_checked(const char *bytes, size_t count)
{
	char chunk[CHUNK_SIZE];

	while (count) {
		size_t size = count < sizeof(chunk) ? count : sizeof(chunk), remaining = size;
		char *to = chunk;

		__asm__ volatile("rep movsb" : "+D"(to), "+S"(bytes), "+c"(remaining) : : "memory");
		__sim_console_write(chunk, size);
		count -= size;
	}
}

/* Measuring a string reads it through kmemcheck, after which the console may read it directly. */
int fputs(const char *string, FILE *stream)
{
	if (!may_write(stream))
		return EOF;
	__sim_console_write(string, strlen(string));
	return 1;
}

int puts(const char *string)
{
	size_t length = strlen(string);

	if (!may_write(stdout))
		return EOF;
	__sim_console_write(string, length);
	__sim_console_write("\n", 1);
	return length + 1;
}

int fputc(int character, FILE *stream)
{
	char byte = character;

	if (!may_write(stream))
		return EOF;
	__sim_console_write(&byte, 1);
	return (unsigned char)byte;
}
ALIAS(putc, fputc);
ALIAS(putc_unlocked, fputc);

int putchar(int character)
{
	return fputc(character, stdout);
}
ALIAS(putchar_unlocked, putchar);

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
	if (!size || !may_write(stream))
		return 0;
	write_checked(items, size * count);
	return count;
}

ssize_t write(int descriptor, const void *bytes, size_t count)
{
	FILE *stream = __stream_of(descriptor);

	if (!stream || !may_write(stream))
		return -1;
	write_checked(bytes, count);
	return count;
}
