#include "stream.h"
#include "../alias.h"

static FILE streams[] = {
	{ .descriptor = STDIN_FILENO, .readable = true },
	{ .descriptor = STDOUT_FILENO, .writable = true },
	{ .descriptor = STDERR_FILENO, .writable = true },
};

FILE *stdin = &streams[STDIN_FILENO], *stdout = &streams[STDOUT_FILENO], *stderr = &streams[STDERR_FILENO];

FILE *__stream_of(int descriptor)
{
	FILE *stream = descriptor >= 0 && descriptor <= STDERR_FILENO ? &streams[descriptor] : NULL;

	if (stream && (stream->readable || stream->writable))
		return stream;
	errno = EBADF;
	return NULL;
}

FILE *fdopen(int descriptor, const char *mode)
{
	FILE *stream = __stream_of(descriptor);

	if (stream && stream->readable != (*mode == 'r')) {
		errno = EINVAL;
		return NULL;
	}
	return stream;
}

int fclose(FILE *stream)
{
	if (!__stream_of(stream->descriptor))
		return EOF;
	if (stream->extra_opens)
		stream->extra_opens--;
	else
		stream->readable = stream->writable = false;
	return 0;
}

int close(int descriptor)
{
	FILE *stream = __stream_of(descriptor);

	return stream ? fclose(stream) : -1;
}

int fileno(FILE *stream)
{
	return stream->descriptor;
}

int feof(FILE *stream)
{
	return stream->at_end;
}

int ferror(FILE *stream)
{
	return stream->failed;
}

void clearerr(FILE *stream)
{
	stream->at_end = stream->failed = false;
}

/* With no buffer and one thread, flushing, choosing a buffer and locking all succeed at once. */
int fflush(FILE *stream)
{
	(void)stream;
	return 0;
}
ALIAS(setvbuf, fflush);
ALIAS(setbuf, fflush);
ALIAS(setlinebuf, fflush);
ALIAS(flockfile, fflush);
ALIAS(funlockfile, fflush);
