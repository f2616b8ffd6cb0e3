#define _GNU_SOURCE
#include <ctype.h>
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void moves(void)
{
	for (int from = 0; from < 6; from++) {
		char text[] = "abcdefghijklmnopqrstuvwxyz";

		memmove(text + 3, text + from, 9 + from);
		memset(text + 16 + from % 2, '.', 5 + from % 5);
		puts(text);
	}
}

/* The compiler's own idea of a comparison is -1, 0 or 1, so it must not see the text. */
static const char *unseen(const char *volatile text)
{
	return text;
}

static void searches(void)
{
	const char *text = "one, two; three";

	printf("%s|%s|%s|%s|%s\n", strchr(text, 't'), strrchr(text, 't'), strstr(text, "th"), strpbrk(text, ";,"),
	       strcasestr(text, "TWO"));
	printf("%p %p %p [%s] [%s]\n", strchr(text, 'x'), strstr(text, "threes"), memchr(text, 't', 5), strchr(text, 0),
	       strstr(text, ""));
	printf("%zu %zu %zu %zu\n", strspn(text, "neo"), strcspn(text, ";"), strcspn(text, "x"), strnlen(text, 4));
	printf("%s|%s\n", (char *)memmem(text, 15, "ee", 2), (char *)memrchr(text, 'o', 15));
	printf("%d %d %d %d", strcmp(unseen("abc"), "cde"), strcmp(unseen("\xe9"), "abc"), strncmp("abc", "abd", 2),
	       memcmp("ab", "aa", 2));
	printf(" %d %d\n", strcasecmp("Hello", "hELLO"), strncasecmp("a", "B", 5));
}

static void copies(void)
{
	char buffer[16], fields[] = "a,,b", words[] = "  one two\tthree ", *rest = fields, *copy;

	memset(buffer, 'x', sizeof(buffer));
	strncpy(buffer, "ab", 4);
	printf("%d %c ", buffer[3], buffer[4]);
	puts(strncat(strcat(buffer, "cd"), "efgh", 2));
	for (char *word = strtok(words, " \t"); word; word = strtok(NULL, " \t"))
		printf("<%s>", word);
	while (rest)
		printf("[%s]", strsep(&rest, ","));
	puts(copy = strndup("duplicate", 3));
	free(copy);
	asprintf(&copy, "%s/%d", "made", 2);
	puts(copy);
	free(copy);
}

static void paths(void)
{
	static const char *const paths[] = { "/usr/lib", "/usr/", "usr", "/", "", "a//b//" };
	char first[16], second[16];

	for (size_t i = 0; i < sizeof(paths) / sizeof(*paths); i++)
		printf("%s %s\n", dirname(strcpy(first, paths[i])), basename(strcpy(second, paths[i])));
}

static void classes(void)
{
	int (*const tests[])(int) = { isalnum, isalpha, isblank, iscntrl, isdigit,  isgraph, islower,
				      isprint, ispunct, isspace, isupper, isxdigit, tolower, toupper };

	for (size_t i = 0; i < sizeof(tests) / sizeof(*tests); i++) {
		unsigned int hash = 0;

		for (int character = EOF; character < 256; character++)
			hash = hash * 31 + tests[i](character);
		printf("%x ", hash);
	}
	printf("%d %d\n", isalpha('a'), toupper('q'));
}

int main(void)
{
	moves();
	searches();
	copies();
	paths();
	classes();
	printf("%s|%s|%s|%s\n", strerror(0), strerror(ENOMEM), strerror(ERANGE), strerror(9999));
	return 0;
}
