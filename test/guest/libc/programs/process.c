#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static jmp_buf *landing;

__attribute__((constructor)) static void before(void)
{
	puts("constructor");
}

__attribute__((destructor)) static void after(void)
{
	puts("destructor");
}

static void first_handler(void)
{
	puts("first handler");
}

static void second_handler(void)
{
	puts("second handler");
}

static void descend(int depth, int value)
{
	if (!depth)
		longjmp(*landing, value);
	descend(depth - 1, value);
}

static void on_signal(int number)
{
	printf("signal %d\n", number);
	if (number == SIGABRT)
		longjmp(*landing, 1);
}

int main(void)
{
	char *mapped = mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	volatile int jumps = 0;
	int value;

	landing = malloc(sizeof(*landing));
	value = setjmp(*landing);
	printf("setjmp gave %d\n", value);
	if (jumps++ < 2)
		descend(5, jumps == 1 ? 7 : 0);

	signal(SIGUSR1, on_signal);
	signal(SIGINT, SIG_IGN);
	signal(SIGABRT, on_signal);
	raise(SIGUSR1);
	raise(SIGINT);
	if (!setjmp(*landing))
		abort();
	free(landing);

	setenv("COLOUR", "red", 1);
	setenv("COLOUR", "green", 0);
	putenv("COLOURS=2");
	printf("%s %s ", getenv("COLOUR"), getenv("COLOURS"));
	unsetenv("COLOUR");
	printf("%p %s\n", getenv("COLOUR"), getenv("COLOURS"));

	printf("%d ", mapped[5000]);
	printf("%d\n", munmap(mapped, 8192));
	write(STDOUT_FILENO, "written\n", 8);
	atexit(first_handler);
	atexit(second_handler);
	exit(0);
}
