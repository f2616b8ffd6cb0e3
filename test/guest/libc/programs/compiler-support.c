#include <stdatomic.h>
#include <stdio.h>

typedef unsigned __int128 uint128;

static unsigned long state = 88172645463325252;

static unsigned long next(void)
{
	state ^= state << 13;
	state ^= state >> 7;
	return state ^= state << 17;
}

/* Of any length, so that every path of the division is taken. */
static uint128 operand(void)
{
	uint128 value = next();

	value = value << 64 | next();
	return value >> next() % 128 | 1;
}

int main(void)
{
	unsigned long hashes[6] = { 0 };
	atomic_int counter = 5;
	int expected = 7;

	for (int round = 0; round < 150; round++) {
		uint128 a = operand(), b = operand();
		__int128 negative = -(__int128)(a >> 1);
		uint128 results[] = { a / b,
				      a % b,
				      negative / (__int128)b,
				      negative % (__int128)b,
				      (uint128)((double)a / 3) + (__int128)(float)(negative / 2),
				      __builtin_popcountl(a) + __builtin_parity(b) + __builtin_clrsbl(negative) };

		for (int i = 0; i < 6; i++)
			hashes[i] = hashes[i] * 31 + (results[i] ^ results[i] >> 64);
	}
	for (int i = 0; i < 6; i++)
		printf("%lx\n", hashes[i]);
	printf("%.17g\n", __builtin_powi(1.1, -expected));

	atomic_fetch_add(&counter, 2);
	printf("%d ", atomic_compare_exchange_strong(&counter, &expected, 9));
	printf("%d\n", atomic_load(&counter));
	return 0;
}
