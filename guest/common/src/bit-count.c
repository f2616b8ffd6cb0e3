/* The routines behind __builtin_popcount and its relatives, where the compiler does not expand them inline. */
#include <stdint.h>

/* Adds neighbouring fields of 1, 2 and 4 bits, then all the bytes at once. */
int __popcountdi2(uint64_t value)
{
	value -= value >> 1 & 0x5555555555555555;
	value = (value & 0x3333333333333333) + (value >> 2 & 0x3333333333333333);
	value = (value + (value >> 4)) & 0x0f0f0f0f0f0f0f0f;
	return value * 0x0101010101010101 >> 56;
}

int __popcountsi2(uint32_t value)
{
	return __popcountdi2(value);
}

int __popcountti2(unsigned __int128 value)
{
	return __popcountdi2(value) + __popcountdi2(value >> 64);
}

int __paritydi2(uint64_t value)
{
	return __popcountdi2(value) & 1;
}

int __clzdi2(uint64_t value)
{
	return value ? __builtin_clzl(value) : 64;
}

int __ctzdi2(uint64_t value)
{
	return value ? __builtin_ctzl(value) : 64;
}

int __ffsdi2(uint64_t value)
{
	return value ? __builtin_ctzl(value) + 1 : 0;
}

/* How many bits below the sign repeat it. */
int __clrsbdi2(int64_t value)
{
	return __clzdi2(value < 0 ? ~value : value) - 1;
}
