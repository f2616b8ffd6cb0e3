/* Carries out a script of heap operations from standard input, four bytes each, so that tests can generate runs. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SLOTS 4

enum { ALLOCATE, ZALLOCATE, FREE, WRITE, READ, COPY };

static unsigned char script[1024];
static unsigned char *slots[SLOTS];
static volatile unsigned char sink;

int main(void)
{
	long length = read(0, script, sizeof(script));

	for (unsigned char *step = script; step < script + length; step += 4) {
		unsigned char **slot = &slots[step[1]];

		switch (step[0]) {
		case ALLOCATE:
			*slot = malloc(32ul << step[2]);
			break;
		case ZALLOCATE:
			*slot = calloc(32, 1ul << step[2]);
			break;
		case FREE:
			free(*slot);
			break;
		case WRITE:
			(*slot)[step[2]] = step[3];
			break;
		case READ:
			sink = (*slot)[step[2]];
			break;
		case COPY:
			memmove(*slot, slots[step[2]], step[3]);
			break;
		}
	}
	return 0;
}
