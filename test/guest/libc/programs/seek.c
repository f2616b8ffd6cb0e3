/* The usual way to read a whole file, given the path /dev/stdin. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

int main(void)
{
	FILE *file = fopen("/dev/stdin", "rb");
	struct stat status;
	fpos_t mark;
	char *text;
	long size;

	fseek(file, 0, SEEK_END);
	size = ftell(file);
	rewind(file);
	text = malloc(size + 1);
	text[fread(text, 1, size + 1, file)] = '\0';
	stat("/dev/stdin", &status);
	printf("%ld %ld %d %d %s", size, (long)status.st_size, S_ISREG(status.st_mode), feof(file), text + size - 10);

	fseek(file, 4090, SEEK_SET);
	fgetpos(file, &mark);
	ungetc(fgetc(file) + 1, file);
	printf("%ld %d ", ftell(file), feof(file));
	printf("%s", fgets(text, 20, file));
	fsetpos(file, &mark);
	printf("%s", fgets(text, 20, file));
	printf("%d ", fseek(file, -1, SEEK_SET));
	printf("%d ", fseek(file, size, SEEK_CUR));
	printf("%d\n", fgetc(file));
	fclose(file);

	file = fopen("/dev/stdin", "r");
	puts(fgets(text, 20, file));
	fclose(file);
	free(text);
	return 0;
}
