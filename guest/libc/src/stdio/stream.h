/*
 * The three standard streams. Output has no buffer that outlives a call, so the console shows stdout, stderr and
 * the kernel's reports in the order in which they happened, and an oops loses nothing.
 */
#ifndef STREAM_H
#define STREAM_H

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

struct _IO_FILE {
	int descriptor;
	/* How many closes it outlasts, for having been opened again by name. */
	int extra_opens;
	bool readable, writable;
	bool at_end, failed;
};

/* The open stream with this descriptor, or NULL with errno set. */
FILE *__stream_of(int descriptor);

static inline bool refuse(FILE *stream)
{
	stream->failed = true;
	errno = EBADF;
	return false;
}

/* These two set the stream's error where they say no. */
static inline bool may_read(FILE *stream)
{
	return stream->readable || refuse(stream);
}

static inline bool may_write(FILE *stream)
{
	return stream->writable || refuse(stream);
}

#endif
