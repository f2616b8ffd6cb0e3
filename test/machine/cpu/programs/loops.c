/* Loops that compilers vectorise. The arrays are on the heap, so each access faults and restarts. */
#include "check.h"

#define LENGTH 64

#define LOOP(name, from, to, expression)                                                           \
	static NOINLINE void name##_loop(to *restrict out, const from *restrict a, const from *restrict b) \
	{                                                                                          \
		for (int i = 0; i < LENGTH; i++)                                                   \
			out[i] = expression;                                                       \
	}                                                                                          \
	static void name(void)                                                                     \
	{                                                                                          \
		from *in = malloc(2 * LENGTH * sizeof *in);                                        \
		to *out = malloc(LENGTH * sizeof *out);                                            \
		for (int i = 0; i < 2 * LENGTH; i++)                                               \
			in[i] = (from)(i32)operand();                                              \
		name##_loop(out, in, in + LENGTH);                                                 \
		note_bytes(out, LENGTH * sizeof *out);                                             \
	}

LOOP(average, u8, u8, (a[i] + b[i] + 1) >> 1)
LOOP(distance, u8, u16, a[i] > b[i] ? a[i] - b[i] : b[i] - a[i])
LOOP(reverse, i8, i8, a[LENGTH - 1 - i] ^ b[i])
LOOP(widen, i16, i32, a[i] * b[i])
LOOP(narrow, i32, u8, a[i] < 0 ? 0 : a[i] > 255 ? 255 : a[i] ^ b[i])
LOOP(pairs, i16, i16, a[i & ~1] + b[i | 1] / 9)
LOOP(multiply, u32, u32, a[i] * b[i] + a[i] / 10)
LOOP(quadwords, i64, i64, a[i] > b[i] ? a[i] * b[i] : (a[i] >> 3) - b[i])
LOOP(singles, float, float, a[i] > b[i] ? a[i] * b[i] : a[i] / 3 - b[i])
LOOP(doubles, double, float, a[i] / 7 + b[i])
LOOP(truncate, double, i32, (a[i] + b[i]) / 3)
LOOP(convert, u32, double, a[i] + 0.5 * (i32)b[i])

int main(void)
{
	RUN(average, 1);
	RUN(distance, 1);
	RUN(reverse, 1);
	RUN(widen, 1);
	RUN(narrow, 1);
	RUN(pairs, 1);
	RUN(multiply, 1);
	RUN(quadwords, 1);
	RUN(singles, 1);
	RUN(doubles, 1);
	RUN(truncate, 1);
	RUN(convert, 1);
	return 0;
}
