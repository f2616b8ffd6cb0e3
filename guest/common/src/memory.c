#include <bits/shared-string.h>

/* Runs a string instruction, which moves both pointers and uses up the count. */
#define MOVE(instruction, to, from, count)                                                          \
	do {                                                                                        \
		size_t remaining = (count);                                                         \
		__asm__ volatile(instruction : "+D"(to), "+S"(from), "+c"(remaining) : : "memory"); \
	} while (0)

#define MOVE_ONE(instruction, to, from) __asm__ volatile(instruction : "+D"(to), "+S"(from) : : "memory")

#define FILL(instruction, to, pattern, count)                                                        \
	do {                                                                                         \
		size_t remaining = (count);                                                          \
		__asm__ volatile(instruction : "+D"(to), "+c"(remaining) : "a"(pattern) : "memory"); \
	} while (0)

/* The widths are those of a kernel with kmemcheck configured. They show in the reports of a copy to the stack. */
static inline __attribute__((always_inline)) void copy_upwards(void *to, const void *from, size_t size)
{
	MOVE("rep movsl", to, from, size / 4);
	if (size & 2)
		MOVE_ONE("movsw", to, from);
	if (size & 1)
		MOVE_ONE("movsb", to, from);
}

void *memcpy(void *to, const void *from, size_t size)
{
	copy_upwards(to, from, size);
	return to;
}

void *memmove(void *to, const void *from, size_t size)
{
	char *last_to = (char *)to + size - 1;
	const char *last_from = (const char *)from + size - 1;

	/* The difference wraps when the destination is lower, so one test covers both safe cases. */
	if ((size_t)to - (size_t)from >= size) {
		copy_upwards(to, from, size);
		return to;
	}
	MOVE("std; rep movsb; cld", last_to, last_from, size % 4);
	last_to -= 3;
	last_from -= 3;
	MOVE("std; rep movsl; cld", last_to, last_from, size / 4);
	return to;
}

void *memset(void *to, int byte, size_t size)
{
	unsigned long pattern = (unsigned char)byte * 0x0101010101010101ul;
	void *next = to;

	/* Only aligned words: kmemcheck forgets the last byte of a write that crosses into another page. */
	if (size >= 8) {
		size_t head = -(size_t)to % 8;

		FILL("rep stosb", next, pattern, head);
		size -= head;
		FILL("rep stosq", next, pattern, size / 8);
	}
	FILL("rep stosb", next, pattern, size % 8);
	return to;
}

int memcmp(const void *a, const void *b, size_t size)
{
	const unsigned char *left = a, *right = b;

	for (size_t i = 0; i < size; i++) {
		int difference = left[i] - right[i];

		if (difference)
			return difference;
	}
	return 0;
}

/* clang calls this where only equality matters. */
int bcmp(const void *a, const void *b, size_t size)
{
	return memcmp(a, b, size);
}

void *memchr(const void *area, int byte, size_t size)
{
	const unsigned char *bytes = area;

	for (size_t i = 0; i < size; i++)
		if (bytes[i] == (unsigned char)byte)
			return (void *)(bytes + i);
	return NULL;
}
