/* The parts of vsnprintf that its conversions share. */
#ifndef KERNEL_FORMAT_H
#define KERNEL_FORMAT_H

#include <linux/kernel.h>

/* Counts every character, and stores those that fit. */
struct output {
	char *buffer;
	size_t size, length;
};

struct conversion {
	int width;
	/* Negative if none was given. */
	int precision;
	unsigned int base;
	/* What stands before a signed number that is not negative: '+', ' ' or nothing. */
	char positive_sign;
	bool has_width, is_signed, left, zero_pad, alternate, upper_case;
};

static __always_inline void put(struct output *out, char character)
{
	if (out->length < out->size)
		out->buffer[out->length] = character;
	out->length++;
}

void format_number(struct output *out, u64 value, const struct conversion *how);
void format_string(struct output *out, const char *text, const struct conversion *how);
void format_arguments(struct output *out, const char *format, va_list arguments);
/* `kind` is what follows the `p`. */
void format_pointer(struct output *out, const void *pointer, const char *kind, const struct conversion *how);

#endif
