/* Numbers from text. */
#include <linux/ctype.h>
#include <linux/overflow.h>
#include <linux/kernel.h>

struct parsed {
	u64 value;
	const char *end;
	bool has_digits, overflowed;
};

/* Base 0 goes by the prefix, as C does. */
static struct parsed parse_integer(const char *text, unsigned int base)
{
	struct parsed number = {};

	if ((base == 0 || base == 16) && text[0] == '0' && tolower(text[1]) == 'x' && isxdigit(text[2])) {
		base = 16;
		text += 2;
	} else if (base == 0) {
		base = text[0] == '0' ? 8 : 10;
	}
	for (unsigned int digit; (digit = hex_to_bin(*text)) < base; text++) {
		number.overflowed |= check_mul_overflow(number.value, base, &number.value);
		number.overflowed |= check_add_overflow(number.value, digit, &number.value);
		number.has_digits = true;
	}
	number.end = text;
	return number;
}

/* Takes the whole text, but for one newline at its end. A `lowest` of 0 allows no minus sign. */
static int parse_in_range(const char *text, unsigned int base, s64 lowest, u64 highest, u64 *result)
{
	bool negative = lowest < 0 && text[0] == '-';
	struct parsed number = parse_integer(text + (negative || text[0] == '+'), base);

	if (number.overflowed)
		return -ERANGE;
	if (!number.has_digits || number.end[number.end[0] == '\n'])
		return -EINVAL;
	if (number.value > (negative ? -(u64)lowest : highest))
		return -ERANGE;
	*result = negative ? -number.value : number.value;
	return 0;
}

#define DEFINE_KSTRTO(name, type, lowest, highest)                               \
	int name(const char *text, unsigned int base, type *result)              \
	{                                                                        \
		u64 value;                                                       \
		int error = parse_in_range(text, base, lowest, highest, &value); \
		if (!error)                                                      \
			*result = value;                                         \
		return error;                                                    \
	}

DEFINE_KSTRTO(kstrtoull, unsigned long long, 0, U64_MAX)
DEFINE_KSTRTO(kstrtoll, long long, S64_MIN, S64_MAX)
DEFINE_KSTRTO(kstrtoul, unsigned long, 0, U64_MAX)
DEFINE_KSTRTO(kstrtol, long, S64_MIN, S64_MAX)
DEFINE_KSTRTO(kstrtouint, unsigned int, 0, U32_MAX)
DEFINE_KSTRTO(kstrtoint, int, S32_MIN, S32_MAX)
DEFINE_KSTRTO(kstrtou16, u16, 0, U16_MAX)
DEFINE_KSTRTO(kstrtos16, s16, S16_MIN, S16_MAX)
DEFINE_KSTRTO(kstrtou8, u8, 0, U8_MAX)
DEFINE_KSTRTO(kstrtos8, s8, S8_MIN, S8_MAX)

int kstrtobool(const char *text, bool *result)
{
	char first = text ? tolower(text[0]) : '\0', second = first == 'o' ? tolower(text[1]) : '\0';
	bool knows_true_and_false = IS_ENABLED(SIM_LINUX_6_1);

	if (first == 'y' || first == '1' || second == 'n' || (knows_true_and_false && first == 't'))
		*result = true;
	else if (first == 'n' || first == '0' || second == 'f' || (knows_true_and_false && first == 'f'))
		*result = false;
	else
		return -EINVAL;
	return 0;
}

unsigned long long simple_strtoull(const char *text, char **end, unsigned int base)
{
	struct parsed number = parse_integer(text, base);

	if (end)
		*end = (char *)number.end;
	return number.value;
}

long long simple_strtoll(const char *text, char **end, unsigned int base)
{
	return *text == '-' ? -simple_strtoull(text + 1, end, base) : simple_strtoull(text, end, base);
}

unsigned long simple_strtoul(const char *text, char **end, unsigned int base)
{
	return simple_strtoull(text, end, base);
}

long simple_strtol(const char *text, char **end, unsigned int base)
{
	return simple_strtoll(text, end, base);
}

unsigned long long memparse(const char *text, char **end)
{
	static const char units[] = "kmgtpe";
	struct parsed number = parse_integer(text, 0);

	for (int i = 0; units[i]; i++) {
		if (tolower(*number.end) == units[i]) {
			number.value <<= 10 * (i + 1);
			number.end++;
			break;
		}
	}
	if (end)
		*end = (char *)number.end;
	return number.value;
}
