/* The classes have glibc's bits: programs print what isalpha returns, and objects built on glibc index the table. */
#include "characters.h"
#include <ctype.h>

enum {
	BLANK = 0x1,
	CONTROL = 0x2,
	PUNCTUATION = 0x4,
	ALPHANUMERIC = 0x8,
	UPPER = 0x100,
	LOWER = 0x200,
	ALPHABETIC = 0x400,
	DIGIT = 0x800,
	HEX_DIGIT = 0x1000,
	SPACE = 0x2000,
	PRINTABLE = 0x4000,
	GRAPHIC = 0x8000,

	MARK = PRINTABLE | GRAPHIC | PUNCTUATION,
	LETTER = PRINTABLE | GRAPHIC | ALPHANUMERIC | ALPHABETIC,
};

/* The tables run from -128 to 255, for signed and unsigned characters alike. */
#define ORIGIN 128
#define ENTRIES (ORIGIN + 256)
#define RANGE(first, last) [ORIGIN + (first)... ORIGIN + (last)]

static const unsigned short classes[ENTRIES] = {
	RANGE(0, '\b') = CONTROL,
	[ORIGIN + '\t'] = CONTROL | SPACE | BLANK,
	RANGE('\n', '\r') = CONTROL | SPACE,
	RANGE('\r' + 1, ' ' - 1) = CONTROL,
	[ORIGIN + ' '] = PRINTABLE | SPACE | BLANK,
	RANGE('!', '/') = MARK,
	RANGE('0', '9') = PRINTABLE | GRAPHIC | ALPHANUMERIC | DIGIT | HEX_DIGIT,
	RANGE(':', '@') = MARK,
	RANGE('A', 'F') = LETTER | UPPER | HEX_DIGIT,
	RANGE('G', 'Z') = LETTER | UPPER,
	RANGE('[', '`') = MARK,
	RANGE('a', 'f') = LETTER | LOWER | HEX_DIGIT,
	RANGE('g', 'z') = LETTER | LOWER,
	RANGE('{', '~') = MARK,
	[ORIGIN + 0x7f] = CONTROL,
};

#define CLASS_TEST(name, class)                                                        \
	int name(int character)                                                        \
	{                                                                              \
		return isascii(character) ? classes[ORIGIN + character] & (class) : 0; \
	}

int isascii(int character)
{
	return !(character & ~0x7f);
}

CLASS_TEST(isalnum, ALPHANUMERIC)
CLASS_TEST(isalpha, ALPHABETIC)
CLASS_TEST(isblank, BLANK)
CLASS_TEST(iscntrl, CONTROL)
CLASS_TEST(isdigit, DIGIT)
CLASS_TEST(isgraph, GRAPHIC)
CLASS_TEST(islower, LOWER)
CLASS_TEST(isprint, PRINTABLE)
CLASS_TEST(ispunct, PUNCTUATION)
CLASS_TEST(isspace, SPACE)
CLASS_TEST(isupper, UPPER)
CLASS_TEST(isxdigit, HEX_DIGIT)

int toascii(int character)
{
	return character & 0x7f;
}

int tolower(int character)
{
	return to_lower(character);
}

int toupper(int character)
{
	return islower(character) ? character - ('a' - 'A') : character;
}

const unsigned short **__ctype_b_loc(void)
{
	static const unsigned short *origin = classes + ORIGIN;

	return &origin;
}

struct case_table {
	const int *origin;
	int entries[ENTRIES];
};

static const int **filled(struct case_table *table, int (*convert)(int))
{
	if (!table->origin) {
		for (int i = 0; i < ENTRIES; i++)
			table->entries[i] = convert(i - ORIGIN);
		table->origin = table->entries + ORIGIN;
	}
	return &table->origin;
}

const int **__ctype_tolower_loc(void)
{
	static struct case_table table;

	return filled(&table, tolower);
}

const int **__ctype_toupper_loc(void)
{
	static struct case_table table;

	return filled(&table, toupper);
}
