/* Each generator gives the sequence that it gives on Linux, so that a program prints the same here as there. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* The additive feedback generator: x[n] = x[n - 31] + x[n - 3], without its lowest bit. */
#define LONG_LAG 31
#define SHORT_LAG 3
#define WARM_UP (10 * LONG_LAG)

static uint32_t history[LONG_LAG];
static unsigned int oldest, recent;
static bool seeded;

static inline int next_random(void)
{
	uint32_t value = history[oldest] += history[recent];

	oldest = oldest + 1 == LONG_LAG ? 0 : oldest + 1;
	recent = recent + 1 == LONG_LAG ? 0 : recent + 1;
	return value >> 1;
}

void srand(unsigned int seed)
{
	int64_t value = (int32_t)(seed ? seed : 1);

	/* The history starts as the output of Park and Miller's generator. */
	for (int i = 0; i < LONG_LAG; i++) {
		history[i] = value;
		value = value * 16807 % INT32_MAX;
		if (value < 0)
			value += INT32_MAX;
	}
	oldest = SHORT_LAG;
	recent = 0;
	seeded = true;
	for (int i = 0; i < WARM_UP; i++)
		next_random();
}

int rand(void)
{
	if (!seeded)
		srand(1);
	return next_random();
}

void srandom(unsigned int seed)
{
	srand(seed);
}

long random(void)
{
	return rand();
}

/* 11, 10 and 10 bits from three steps of the C standard's example generator. */
int rand_r(unsigned int *seed)
{
	int result = 0;

	for (int step = 0; step < 3; step++) {
		*seed = *seed * 1103515245 + 12345;
		result = result << 10 | (*seed >> 16 & (step ? 0x3ff : 0x7ff));
	}
	return result;
}

/* POSIX's 48-bit linear congruential generator. */
static uint64_t state48;

static int64_t next48(void)
{
	return state48 = (state48 * 0x5deece66d + 11) & 0xffffffffffff;
}

void srand48(long seed)
{
	state48 = (uint64_t)(uint32_t)seed << 16 | 0x330e;
}

double drand48(void)
{
	return next48() * 0x1p-48;
}

long lrand48(void)
{
	return next48() >> 17;
}

long mrand48(void)
{
	return (int32_t)(next48() >> 16);
}
