#include <stdio.h>
#include <stdlib.h>

int main(void)
{
	char piece[8], *line = NULL;
	size_t *capacity = malloc(sizeof(*capacity));
	int number, sum = 0, first;

	*capacity = 0;
	while (scanf("%d", &number) == 1)
		sum += number;
	first = getchar();
	printf("sum %d, then %c\n", sum, first);
	ungetc('S', stdin);
	for (int i = 0; i < 2; i++)
		printf("[%s]", fgets(piece, sizeof(piece), stdin));
	printf("%zd ", getline(&line, capacity, stdin));
	printf("%s", line);
	printf("%zd ", getdelim(&line, capacity, ',', stdin));
	printf("%s\n", line);
	printf("%zu ", fread(piece, 2, 3, stdin));
	printf("%.6s %d\n", piece, feof(stdin));
	printf("%zd ", getline(&line, capacity, stdin));
	printf("%s %d\n", line, feof(stdin));
	printf("%d %d %zd %p\n", getchar(), scanf("%d", &number), getline(&line, capacity, stdin),
	       fgets(piece, 8, stdin));
	printf("%d %d\n", fgetc(stdout), fputc('x', stdin));
	if (!fopen("/no/such/file", "r"))
		perror("fopen");
	free(line);
	free(capacity);
	return 0;
}
