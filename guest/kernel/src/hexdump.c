/* Bytes as hexadecimal text, and back. */
#include <linux/ctype.h>
#include <linux/kernel.h>

#define MAX_ROW_SIZE 32

const char hex_asc[] = "0123456789abcdef", hex_asc_upper[] = "0123456789ABCDEF";

int hex_to_bin(unsigned char digit)
{
	return isdigit(digit) ? digit - '0' : isxdigit(digit) ? tolower(digit) - 'a' + 10 : -1;
}

int hex2bin(u8 *bytes, const char *text, size_t count)
{
	for (; count--; text += 2) {
		int high = hex_to_bin(text[0]), low = high < 0 ? -1 : hex_to_bin(text[1]);

		if (low < 0)
			return -EINVAL;
		*bytes++ = high << 4 | low;
	}
	return 0;
}

char *bin2hex(char *text, const void *bytes, size_t count)
{
	for (const u8 *byte = bytes; count--; byte++) {
		*text++ = hex_asc_hi(*byte);
		*text++ = hex_asc_lo(*byte);
	}
	return text;
}

static int valid_row_size(int row_size)
{
	return row_size == MAX_ROW_SIZE ? MAX_ROW_SIZE : 16;
}

int hex_dump_to_buffer(const void *data, size_t length, int row_size, int group_size, char *line, size_t line_size,
		       bool ascii)
{
	char row[4 * MAX_ROW_SIZE + 2];
	const u8 *bytes = data;
	int used = 0;

	row_size = valid_row_size(row_size);
	length = min_t(size_t, length, row_size);
	if (!is_power_of_2(group_size) || group_size > 8 || length % group_size)
		group_size = 1;
	for (size_t i = 0; i < length; i += group_size) {
		u64 group = group_size == 8   ? *(const u64 *)(bytes + i)
			    : group_size == 4 ? *(const u32 *)(bytes + i)
			    : group_size == 2 ? *(const u16 *)(bytes + i)
					      : bytes[i];

		used += sprintf(row + used, "%s%0*llx", i ? " " : "", 2 * group_size, group);
	}
	if (ascii && length) {
		while (used <= 2 * row_size + row_size / group_size)
			row[used++] = ' ';
		for (size_t i = 0; i < length; i++)
			row[used++] = isprint(bytes[i]) ? bytes[i] : '.';
	}
	return snprintf(line, line_size, "%.*s", used, row);
}

void print_hex_dump(const char *level, const char *prefix, int prefix_type, int row_size, int group_size,
		    const void *data, size_t length, bool ascii)
{
	char line[4 * MAX_ROW_SIZE + 2];

	row_size = valid_row_size(row_size);
	for (size_t at = 0; at < length; at += row_size) {
		hex_dump_to_buffer(data + at, length - at, row_size, group_size, line, sizeof(line), ascii);
		if (prefix_type == DUMP_PREFIX_ADDRESS)
			printk("%s%s%p: %s\n", level, prefix, data + at, line);
		else if (prefix_type == DUMP_PREFIX_OFFSET)
			printk("%s%s%08zx: %s\n", level, prefix, at, line);
		else
			printk("%s%s%s\n", level, prefix, line);
	}
}
