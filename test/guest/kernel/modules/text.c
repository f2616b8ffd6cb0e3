/* Formatting, parsing and the string routines. */
#include "check.h"
#include <linux/bitmap.h>
#include <linux/ctype.h>

static char text[96];

#define CHECK_FORMAT(expected, format, ...) \
	CHECK(snprintf(text, sizeof(text), OPAQUE(format), __VA_ARGS__) == strlen(expected) && !strcmp(text, expected))

static void check_formats(void)
{
	static const u8 bytes[] = { 0, 1, 0xab, 0xff, 'A', 5 };
	unsigned long map[2] = { 0x10f, 1 };
	char *made = kasprintf(GFP_KERNEL, "%s-%d", "eth", 0);

	CHECK_FORMAT("0x0 0 010 0", "%#x %#o %#o %.0d", 0, 0, 8, 0);
	CHECK_FORMAT("[7    ] [ 7] [+7] [0x00ff]", "[%*d] [% d] [%+ d] [%#06x]", -5, 7, 7, 7, 255);
	CHECK_FORMAT("-9223372036854775808 1777777777777777777777", "%lld %llo", S64_MIN, U64_MAX);
	CHECK_FORMAT("(null) [  a] [b  ]", "%s [%3c] [%-3c]", (char *)NULL, 'a', 'b');
	CHECK_FORMAT("0000000000001234", "%px", (void *)0x1234);
	CHECK_FORMAT("00:01:ab:ff:41:05 0.1.171.255 00 01 ab 0001", "%pM %pI4 %3ph %*phN", bytes, bytes, bytes,
		     2, bytes);
	CHECK_FORMAT("0-3,8,64 0000010f 01,0000010f", "%*pbl %*pb %*pb", 70, map, 32, map, 40,
		     &(unsigned long){ 0x10000010f });
	CHECK(scnprintf(text, 4, OPAQUE("%s"), "truncated") == 3);
	CHECK_TEXT(made, "eth-0");
	kfree(made);
	hex_dump_to_buffer(bytes, 6, 16, 2, text, sizeof(text), true);
	CHECK_TEXT(text, "0100 ffab 0541                           ....A.");
}

static void check_numbers(void)
{
	long value;
	int small;
	u8 byte;
	bool flag;
	char *end;

	CHECK(!kstrtol("-0x10\n", 0, &value) && value == -16);
	CHECK(!kstrtoint("+017", 0, &small) && small == 15);
	CHECK(!kstrtoint("-2147483648", 10, &small) && small == INT_MIN);
	CHECK(kstrtoint("2147483648", 10, &small) == -ERANGE);
	CHECK(kstrtol("99999999999999999999", 10, &value) == -ERANGE);
	CHECK(kstrtou8("256", 0, &byte) == -ERANGE && kstrtou8("-1", 0, &byte) == -EINVAL);
	CHECK(kstrtoint("12x", 0, &small) == -EINVAL && kstrtoint("", 0, &small) == -EINVAL);
	CHECK(!kstrtobool("on", &flag) && flag && !kstrtobool("N", &flag) && !flag && kstrtobool("x", &flag));
	CHECK(simple_strtol("-42 left", &end, 0) == -42 && *end == ' ');
	CHECK(memparse("3M", NULL) == 3 << 20);
	CHECK(!hex2bin(&byte, "fE", 1) && byte == 254);
}

static void check_scanning(void)
{
	char word[8], letter;
	int a, b, used;
	short narrow;
	long wide;

	CHECK(sscanf(OPAQUE(" -12, 0x1f word!"), "%d, %i %4s%c%n", &a, &b, word, &letter, &used) == 4);
	CHECK(a == -12 && b == 31 && !strcmp(word, "word") && letter == '!' && used == 16);
	CHECK(sscanf(OPAQUE("12345 skip ffffffffff"), "%2d%hd %*s %lx", &a, &narrow, &wide) == 3);
	CHECK(a == 12 && narrow == 345 && wide == 0xffffffffff);
	CHECK(sscanf(OPAQUE("key=x"), "%7[^=]=%d", word, &a) == 1 && !strcmp(word, "key"));
}

static void check_strings(void)
{
	static const char *const colours[] = { "red", "green" };
	char *copy = kstrdup("  a,b \n", GFP_KERNEL), *rest = strim(copy);
	char *part = kstrndup("abcdef", 3, GFP_KERNEL);
	int count;
	char **words = argv_split(GFP_KERNEL, " one\t two ", &count);

	CHECK(count == 2 && !strcmp(words[1], "two") && !words[2] && memweight(words[0], 1) == 6);
	argv_free(words);
	CHECK_TEXT(strsep(&rest, ","), "a");
	CHECK_TEXT(rest, "b");
	CHECK_TEXT(part, "abc");
	CHECK(strscpy(text, OPAQUE("long"), 3) == -E2BIG && !strcmp(text, "lo") && strscpy(text, part, 9) == 3);
	CHECK(strlcat(text, "def", 5) == 6 && !strcmp(text, "abcd"));
	CHECK(strnstr(text, "cd", 4) == text + 2 && !strnstr(text, "cd", 3) && !strnchr(text, 2, 'c'));
	CHECK(memchr_inv(text, 'a', 4) == text + 1 && memscan(text, 'z', 4) == text + 4);
	CHECK(sysfs_streq("on\n", "on") && !sysfs_streq("on", "one") && match_string(colours, 2, "green") == 1);
	CHECK(strstarts(text, "ab") && !strcmp(kbasename("/a/b.c"), "b.c") && !strcasecmp(text, "ABCD"));
	CHECK(isalpha(OPAQUE('z')) && !isalpha(OPAQUE('[')) && isxdigit(OPAQUE('F')) && isspace(OPAQUE('\v')));
	CHECK(ispunct(OPAQUE('~')) && !isprint(OPAQUE(0x7f)));
	CHECK(toupper(OPAQUE('q')) == 'Q' && tolower(OPAQUE('1')) == '1');
	kfree(copy);
	kfree(part);
}

static void run_checks(void)
{
	check_formats();
	check_numbers();
	check_scanning();
	check_strings();
}
