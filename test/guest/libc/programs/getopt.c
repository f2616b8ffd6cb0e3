#include <getopt.h>
#include <stdio.h>
#include <string.h>

static int quiet;

static const struct option options[] = {
	{ "output", required_argument, NULL, 'o' },
	{ "optimize", optional_argument, NULL, 'O' },
	{ "quiet", no_argument, &quiet, 1 },
	{ 0 },
};

static void parse(const char *letters, const char *command)
{
	char text[80], *words[16];
	int count = 0, letter;

	for (char *word = strtok(strcpy(text, command), " "); word; word = strtok(NULL, " "))
		words[count++] = word;
	words[count] = NULL;
	optind = quiet = 0;
	while ((letter = getopt_long(count, words, letters, options, NULL)) != -1)
		printf("%d=%s ", letter, optarg ? optarg : "");
	printf("quiet=%d operands:", quiet);
	while (optind < count)
		printf(" %s", words[optind++]);
	putchar('\n');
}

int main(void)
{
	parse("abo:O::", "tool -ab -ofile -o other -O -O2 last");
	parse("abo:", "tool one -a two three -bo file - -- -a four");
	parse("+ab", "tool -a one -b");
	parse("-ab", "tool one -a two");
	parse("ao:", "tool -x -ay -o");
	parse(":ao:", "tool -x -o");
	parse("", "tool --output=a one --out b --optimize --opt=3 --quiet");
	parse("", "tool --unknown --quiet=1 --output");
	return 0;
}
