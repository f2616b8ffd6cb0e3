#include "sink.h"
#include <string.h>

/* Takes room for up to `wanted` bytes, just before the new `next`. Returns how many, which is 0 if the sink is full. */
static inline size_t reserve(struct sink *sink, size_t wanted)
{
	size_t size;

	if (!sink->room && sink->drain)
		sink->drain(sink);
	size = wanted < sink->room ? wanted : sink->room;
	sink->next += size;
	sink->room -= size;
	return size;
}

void __sink_write(struct sink *sink, const char *bytes, size_t count)
{
	sink->total += count;
	for (size_t size; count && (size = reserve(sink, count)); bytes += size, count -= size)
		memcpy(sink->next - size, bytes, size);
}

void __sink_repeat(struct sink *sink, char byte, size_t count)
{
	sink->total += count;
	for (size_t size; count && (size = reserve(sink, count)); count -= size)
		memset(sink->next - size, byte, size);
}
