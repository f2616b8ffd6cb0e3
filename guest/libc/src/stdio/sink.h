/* Where formatted text goes. */
#ifndef SINK_H
#define SINK_H

#include <stdbool.h>
#include <stddef.h>

struct sink {
	char *next;
	size_t room;
	/* How many bytes were offered, whether or not they fitted. */
	size_t total;
	/* Passes on what was written and makes room again. Without it, what does not fit is dropped. */
	void (*drain)(struct sink *);
	/* For wprintf: the text is UTF-8 in any locale, and widths count characters. */
	bool wide;
};

void __sink_write(struct sink *sink, const char *bytes, size_t count);
void __sink_repeat(struct sink *sink, char byte, size_t count);

/* These two spare the call when there is nothing to do, as for most padding and prefixes. */
static inline void put(struct sink *sink, const char *bytes, long count)
{
	if (count > 0)
		__sink_write(sink, bytes, count);
}

static inline void repeat(struct sink *sink, char byte, long count)
{
	if (count > 0)
		__sink_repeat(sink, byte, count);
}

#endif
