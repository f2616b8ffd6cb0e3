/* The routines that compilers call for 128-bit arithmetic that x86-64 has no instruction for. */
#include <stdint.h>

typedef unsigned __int128 uint128;
typedef __int128 int128;

static inline uint128 from_halves(uint64_t high, uint64_t low)
{
	return (uint128)high << 64 | low;
}

static inline uint128 magnitude(int128 value)
{
	return value < 0 ? -(uint128)value : (uint128)value;
}

/* The quotient must fit in 64 bits. A zero divisor raises #DE, as any other division by zero does. */
static inline uint64_t divide_narrow(uint128 dividend, uint64_t divisor)
{
	uint64_t high = dividend >> 64, low = dividend;

	__asm__("divq %2" : "+a"(low), "+d"(high) : "r"(divisor) : "cc");
	return low;
}

static uint128 quotient_of(uint128 dividend, uint128 divisor)
{
	uint64_t top = divisor >> 64, estimate;
	int shift;

	if (!top) {
		uint64_t high = dividend >> 64, narrow = divisor;

		return from_halves(high / narrow, divide_narrow(from_halves(high % narrow, dividend), narrow));
	}
	/* Dividing by the divisor's leading 64 bits gives the quotient or one more. Step down, then correct upwards. */
	shift = __builtin_clzl(top);
	estimate = divide_narrow(dividend >> 1, divisor >> (64 - shift)) >> (63 - shift);
	if (estimate)
		estimate--;
	return estimate + (dividend - estimate * divisor >= divisor);
}

uint128 __udivmodti4(uint128 dividend, uint128 divisor, uint128 *remainder)
{
	uint128 quotient = quotient_of(dividend, divisor);

	if (remainder)
		*remainder = dividend - quotient * divisor;
	return quotient;
}

uint128 __udivti3(uint128 dividend, uint128 divisor)
{
	return quotient_of(dividend, divisor);
}

uint128 __umodti3(uint128 dividend, uint128 divisor)
{
	return dividend - quotient_of(dividend, divisor) * divisor;
}

int128 __divti3(int128 dividend, int128 divisor)
{
	uint128 quotient = quotient_of(magnitude(dividend), magnitude(divisor));

	return (dividend < 0) != (divisor < 0) ? -quotient : quotient;
}

int128 __divmodti4(int128 dividend, int128 divisor, int128 *remainder)
{
	int128 quotient = __divti3(dividend, divisor);

	*remainder = dividend - (uint128)quotient * divisor;
	return quotient;
}

int128 __modti3(int128 dividend, int128 divisor)
{
	return dividend - (uint128)__divti3(dividend, divisor) * divisor;
}

/* clang's __builtin_mul_overflow. */
int128 __muloti4(int128 a, int128 b, int *overflow)
{
	uint128 product, largest = ((uint128)1 << 127) - ((a < 0) == (b < 0));

	*overflow = __builtin_mul_overflow(magnitude(a), magnitude(b), &product) || product > largest;
	return (uint128)a * b;
}

/* clang calls these at -Oz. gcc, which compiles this file, shifts inline. */
int128 __ashlti3(int128 value, int count)
{
	return (uint128)value << count;
}

int128 __ashrti3(int128 value, int count)
{
	return value >> count;
}

uint128 __lshrti3(uint128 value, int count)
{
	return value >> count;
}
