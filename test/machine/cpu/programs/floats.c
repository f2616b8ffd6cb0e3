/* Arithmetic, comparisons and conversions in float, double and long double. */
#include "check.h"

typedef long double extended;

#define ARITHMETIC(type, size)                                                                    \
	static NOINLINE void note_##type(type value)                                              \
	{                                                                                         \
		/* C leaves the sign of a NaN open, and compilers use that. */                    \
		if (value != value)                                                               \
			note(0);                                                                  \
		else                                                                              \
			note_bytes(&value, size);                                                 \
	}                                                                                         \
	static NOINLINE type type##_operand(void)                                                 \
	{                                                                                         \
		type dividend = (i64)operand();                                                   \
		return dividend / (i8)operand();                                                  \
	}                                                                                         \
	static void type##_arithmetic(void)                                                       \
	{                                                                                         \
		type a = type##_operand(), b = type##_operand();                                  \
		note_##type(a + b), note_##type(a - b), note_##type(a * b), note_##type(a / b);   \
		note_##type(-a), note_##type(a < b ? a : b), note_##type(a * 0.1L + 1);           \
		note((a < b) | (a <= b) << 1 | (a == b) << 2 | __builtin_isunordered(a, b) << 3); \
		note(__builtin_isfinite(a * b * b));                                              \
		note_##type(operand()), note_##type((u32)operand()), note_##type((i16)operand()); \
		note_bytes(&(float){ a == a ? a : 0 }, 4);                                        \
		note_bytes(&(double){ b == b ? b : 0 }, 8);                                       \
		if (a > -2e9 && a < 2e9)                                                          \
			note((i32)a);                                                             \
		if (a > -9e18 && a < 9e18)                                                        \
			note((i64)a);                                                             \
		if (a >= 0 && a < 4e18)                                                           \
			note((u64)(4 * a));                                                       \
	}

ARITHMETIC(float, 4)
ARITHMETIC(double, 8)
ARITHMETIC(extended, 10)

static NOINLINE extended mean(int pairs, ...)
{
	__builtin_va_list arguments;
	extended sum = 0;

	__builtin_va_start(arguments, pairs);
	for (int i = 0; i < pairs; i++) {
		sum += __builtin_va_arg(arguments, double);
		sum += __builtin_va_arg(arguments, extended);
	}
	__builtin_va_end(arguments);
	return sum / (2 * pairs);
}

static void arguments_and_heap(void)
{
	extended *values = malloc(2 * sizeof *values);

	values[0] = extended_operand();
	values[1] = __builtin_fabsl(values[0]);
	note_extended(mean(2, double_operand(), values[0], 0.25, values[1]));
}

int main(void)
{
	RUN(float_arithmetic, ROUNDS);
	RUN(double_arithmetic, ROUNDS);
	RUN(extended_arithmetic, ROUNDS);
	RUN(arguments_and_heap, ROUNDS);
	return 0;
}
