#include "input-file.h"
#include "../alias.h"
#include "stream.h"
#include <services.h>
#include <stdint.h>
#include <sys/mman.h>

/* As much as --stdin takes. Only the pages that are used get memory. */
#define MAX_INPUT_SIZE (16 << 20)
#define PAGE_SIZE 4096

struct input_file __input;

bool __input_reaches(size_t offset)
{
	static bool complete;

	if (!__input.bytes)
		__input.bytes = __sim_mmap(MAX_INPUT_SIZE, PROT_READ | PROT_WRITE);
	while (__input.bytes && !complete && offset >= __input.size) {
		char *page = __input.bytes + __input.size;
		size_t fetched;

		/* A service causes no page fault, so the page must be there already. */
		*page = 0;
		fetched = __sim_read_input(page, PAGE_SIZE);
		__input.size += fetched;
		complete = fetched < PAGE_SIZE || __input.size == MAX_INPUT_SIZE;
	}
	return offset < __input.size;
}

size_t __input_size(void)
{
	__input_reaches(SIZE_MAX);
	return __input.size;
}

static bool may_seek(FILE *stream)
{
	if (!stream->readable)
		errno = stream->writable ? ESPIPE : EBADF;
	return stream->readable;
}

long ftell(FILE *stream)
{
	return may_seek(stream) ? (long)__input.position - __input.pushed_count : -1;
}
ALIAS(ftello, ftell);

int fseek(FILE *stream, long offset, int origin)
{
	long base = origin == SEEK_END ? (long)__input_size() : origin == SEEK_CUR ? ftell(stream) : 0, position;

	if (!may_seek(stream))
		return -1;
	if (origin < SEEK_SET || origin > SEEK_END || __builtin_add_overflow(base, offset, &position) || position < 0) {
		errno = EINVAL;
		return -1;
	}
	__input.position = position;
	__input.pushed_count = 0;
	stream->at_end = false;
	return 0;
}
ALIAS(fseeko, fseek);

void rewind(FILE *stream)
{
	fseek(stream, 0, SEEK_SET);
	clearerr(stream);
}

int fgetpos(FILE *stream, fpos_t *position)
{
	position->__offset = ftell(stream);
	return may_seek(stream) ? 0 : -1;
}

int fsetpos(FILE *stream, const fpos_t *position)
{
	return fseek(stream, position->__offset, SEEK_SET);
}

off_t lseek(int descriptor, off_t offset, int origin)
{
	FILE *stream = __stream_of(descriptor);

	return stream && !fseek(stream, offset, origin) ? ftell(stream) : -1;
}
