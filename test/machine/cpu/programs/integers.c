/* Integer arithmetic at every width, bit tricks, atomics and control flow. */
#include "check.h"

#define ARITHMETIC(type)                                                           \
	static NOINLINE void type##_arithmetic(void)                               \
	{                                                                          \
		type a = operand(), b = operand(), result;                         \
		unsigned count = operand() % (8 * sizeof a);                       \
		note(__builtin_add_overflow(a, b, &result)), note(result);         \
		note(__builtin_sub_overflow(a, b, &result)), note(result);         \
		note(__builtin_mul_overflow(a, b, &result)), note(result);         \
		if (b != 0 && b != (type)-1)                                       \
			note(a / b), note(a % b);                                  \
		note(a / 7), note(a % 10), note(a >> count), note((u64)a << count); \
		note(a < b ? a : b), note((a > b) - (a <= b)), note(a & ~b);       \
	}

ARITHMETIC(i8)
ARITHMETIC(u16)
ARITHMETIC(i32)
ARITHMETIC(u32)
ARITHMETIC(i64)
ARITHMETIC(u64)

static void wide_arithmetic(void)
{
	u64 a = operand(), b = operand() | 1;
	unsigned __int128 product = (unsigned __int128)a * b;
	__int128 signed_product = (__int128)(i64)a * (i64)b;

	note(product >> (a & 127)), note(product << (b & 127) >> 64);
	note((product + signed_product) >> 64), note(signed_product >> (b & 127));
	note(product / (b >> 3 | 1)), note(signed_product % 1000003);
}

static void bit_tricks(void)
{
	u64 a = operand(), b = operand();
	unsigned n = b & 63;

	note(__builtin_popcountl(a)), note(__builtin_parity(a)), note(__builtin_ffsl(a));
	note(__builtin_clzl(a | 1)), note(__builtin_ctz(a | 1u << 31));
	note(__builtin_bswap64(a)), note(__builtin_bswap32(a)), note(__builtin_bswap16(a));
	note(a << n | a >> (-n & 63)), note(a | 1ul << n), note(a & ~(1ul << n)), note(a & (a - 1));
	if (a >> n & 1)
		note(a ^ 1ul << n);
}

static void atomics(void)
{
	static u64 *word;
	u64 expected = operand() & 3;

	if (!word)
		*(word = malloc(sizeof *word)) = 0;
	note(__atomic_fetch_add(word, operand(), __ATOMIC_SEQ_CST));
	note(__atomic_fetch_and(word, 3, __ATOMIC_SEQ_CST));
	note(__atomic_compare_exchange_n(word, &expected, 99, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)), note(expected);
	note(__atomic_exchange_n(word, operand(), __ATOMIC_SEQ_CST));
}

struct record {
	u64 words[40];
	i32 small : 5;
	u32 large : 23;
};

static NOINLINE struct record changed(struct record record, u64 by)
{
	record.words[by % 40] ^= by;
	record.small = by;
	record.large += by;
	return record;
}

static NOINLINE u64 sum_of_arguments(int count, ...)
{
	__builtin_va_list arguments;
	u64 sum = 0;

	__builtin_va_start(arguments, count);
	while (count--)
		sum = sum * 3 + __builtin_va_arg(arguments, u64);
	__builtin_va_end(arguments);
	return sum;
}

static NOINLINE u64 recurse(u32 depth)
{
	volatile u8 frame[depth + 1];

	frame[depth] = depth;
	return depth ? recurse(depth - 1) * 5 + frame[depth] : 1;
}

static void control_flow(void)
{
	struct record record = { { 1 } };
	u64 x = operand();

	switch (x % 7) {
	case 0:
		note(recurse(x % 9));
		break;
	case 1:
		note(sum_of_arguments(8, x, ~x, 1ul, 2ul, 3ul, 4ul, x >> 1, x * x));
		break;
	case 2:
		x ^= operand();
		/* fall through */
	case 3:
		record = changed(changed(record, x), x >> 8);
		note(record.words[x % 40]), note(record.small), note(record.large);
		break;
	case 4:
		bit_tricks();
		break;
	case 5:
		wide_arithmetic();
	}
}

int main(void)
{
	RUN(i8_arithmetic, ROUNDS);
	RUN(u16_arithmetic, ROUNDS);
	RUN(i32_arithmetic, ROUNDS);
	RUN(u32_arithmetic, ROUNDS);
	RUN(i64_arithmetic, ROUNDS);
	RUN(u64_arithmetic, ROUNDS);
	RUN(wide_arithmetic, ROUNDS);
	RUN(bit_tricks, ROUNDS);
	RUN(atomics, ROUNDS);
	RUN(control_flow, ROUNDS);
	return 0;
}
