/*
 * In the UTF-8 locale, case covers Latin-1, Latin Extended-A, Greek, Cyrillic and Armenian. Other characters are
 * told apart by their block: what is not in a block of spaces, controls or symbols counts as a letter.
 */
#include "utf8.h"
#include <ctype.h>
#include <string.h>
#include <wctype.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define IN_RANGES(ranges, character) in_ranges(ranges, COUNT(ranges), character)

struct range {
	wint_t first, last;
};

/* Capitals, whose small letters are `offset` further on. With offset 1 the two alternate. */
static const struct {
	wint_t first, last;
	int offset;
} capitals[] = {
	{ 0xc0, 0xd6, 32 },    { 0xd8, 0xde, 32 },    { 0x100, 0x12e, 1 },    { 0x132, 0x136, 1 },
	{ 0x139, 0x147, 1 },   { 0x14a, 0x176, 1 },   { 0x178, 0x178, -121 }, { 0x179, 0x17d, 1 },
	{ 0x386, 0x386, 38 },  { 0x388, 0x38a, 37 },  { 0x38c, 0x38c, 64 },   { 0x38e, 0x38f, 63 },
	{ 0x391, 0x3a1, 32 },  { 0x3a3, 0x3ab, 32 },  { 0x400, 0x40f, 80 },   { 0x410, 0x42f, 32 },
	{ 0x460, 0x480, 1 },   { 0x48a, 0x4be, 1 },   { 0x4d0, 0x52e, 1 },    { 0x531, 0x556, 48 },
	{ 0x1e00, 0x1e94, 1 }, { 0x1ea0, 0x1efe, 1 }, { 0xff21, 0xff3a, 32 },
};

/* Small letters with no capital in the table above. */
static const struct range lone_small_letters[] = {
	{ 0xaa, 0xaa },	  { 0xb5, 0xb5 },   { 0xba, 0xba },   { 0xdf, 0xdf },
	{ 0x131, 0x131 }, { 0x17f, 0x17f }, { 0x3c2, 0x3c2 },
};
static const struct range blanks[] = {
	{ 0x1680, 0x1680 }, { 0x2000, 0x2006 }, { 0x2008, 0x200a }, { 0x205f, 0x205f }, { 0x3000, 0x3000 },
};
static const struct range line_breaks[] = { { 0x2028, 0x2029 } };
static const struct range unprintable[] = {
	{ 0x80, 0x9f }, { 0x2028, 0x2029 }, { 0xd800, 0xdfff }, { 0xfffe, 0xffff }, { 0x110000, WEOF },
};
static const struct range symbols[] = {
	{ 0xa0, 0xa9 },	    { 0xab, 0xb4 },	  { 0xb6, 0xb9 },     { 0xbb, 0xbf },	  { 0xd7, 0xd7 },
	{ 0xf7, 0xf7 },	    { 0x300, 0x36f },	  { 0x1680, 0x1680 }, { 0x2000, 0x2bff }, { 0x2e00, 0x3004 },
	{ 0x3008, 0x3020 }, { 0xe000, 0xf8ff },	  { 0xfe00, 0xfe6f }, { 0xff01, 0xff0f }, { 0xff1a, 0xff20 },
	{ 0xffe0, 0xfffd }, { 0x1f000, 0x1fbff },
};

static bool is_ascii(wint_t character)
{
	return character < 0x80;
}

static bool in_ranges(const struct range *ranges, size_t count, wint_t character)
{
	for (size_t i = 0; i < count; i++)
		if (character >= ranges[i].first && character <= ranges[i].last)
			return true;
	return false;
}

static wint_t change_case(wint_t character, bool to_capital)
{
	for (size_t i = 0; i < COUNT(capitals) && __locale_is_utf8; i++) {
		wint_t capital = to_capital ? character - capitals[i].offset : character;

		if (capital < capitals[i].first || capital > capitals[i].last)
			continue;
		if (capitals[i].offset != 1 || (capital - capitals[i].first) % 2 == 0)
			return to_capital ? capital : capital + capitals[i].offset;
	}
	return character;
}

wint_t towlower(wint_t character)
{
	return is_ascii(character) ? (wint_t)tolower(character) : change_case(character, false);
}

wint_t towupper(wint_t character)
{
	return is_ascii(character) ? (wint_t)toupper(character) : change_case(character, true);
}

#define CLASS_TEST(name, beyond_ascii)                                                                 \
	int isw##name(wint_t character)                                                                \
	{                                                                                              \
		return is_ascii(character) ? is##name(character) : __locale_is_utf8 && (beyond_ascii); \
	}

CLASS_TEST(alnum, iswalpha(character))
CLASS_TEST(alpha, iswgraph(character) && !IN_RANGES(symbols, character))
CLASS_TEST(blank, IN_RANGES(blanks, character))
CLASS_TEST(cntrl, character < 0xa0 || IN_RANGES(line_breaks, character))
CLASS_TEST(digit, false)
CLASS_TEST(graph, iswprint(character) && !iswspace(character))
CLASS_TEST(lower, towupper(character) != character || IN_RANGES(lone_small_letters, character))
CLASS_TEST(print, !IN_RANGES(unprintable, character))
CLASS_TEST(punct, iswgraph(character) && !iswalpha(character))
CLASS_TEST(space, IN_RANGES(blanks, character) || IN_RANGES(line_breaks, character))
CLASS_TEST(upper, towlower(character) != character)
CLASS_TEST(xdigit, false)

wctype_t wctype(const char *name)
{
	static const struct {
		const char *name;
		wctype_t test;
	} classes[] = {
		{ "alnum", iswalnum }, { "alpha", iswalpha }, { "blank", iswblank }, { "cntrl", iswcntrl },
		{ "digit", iswdigit }, { "graph", iswgraph }, { "lower", iswlower }, { "print", iswprint },
		{ "punct", iswpunct }, { "space", iswspace }, { "upper", iswupper }, { "xdigit", iswxdigit },
	};

	for (size_t i = 0; i < COUNT(classes); i++)
		if (!strcmp(name, classes[i].name))
			return classes[i].test;
	return NULL;
}

int iswctype(wint_t character, wctype_t test)
{
	return test && test(character);
}

wctrans_t wctrans(const char *name)
{
	return !strcmp(name, "tolower") ? towlower : !strcmp(name, "toupper") ? towupper : NULL;
}

wint_t towctrans(wint_t character, wctrans_t mapping)
{
	return mapping ? mapping(character) : character;
}
