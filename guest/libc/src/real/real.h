/* Floating-point numbers taken apart and put together with integer instructions, which need no x87 and lose no bit. */
#ifndef REAL_H
#define REAL_H

#include <stdbool.h>
#include <stdint.h>

typedef unsigned __int128 uint128;

enum real_format { REAL_FLOAT, REAL_DOUBLE, REAL_EXTENDED };
enum real_kind { REAL_FINITE, REAL_INFINITE, REAL_NAN };

/* A finite number's magnitude is mantissa * 2^exponent. */
struct real {
	uint128 mantissa;
	int exponent;
	enum real_kind kind;
	bool negative;
};

/* The mantissa is as stored, with the implied leading bit added. So it fits in 64 bits. */
struct real __real_unpack(uint128 bits, enum real_format format);

/*
 * Rounds to nearest, ties to even, and sets errno on overflow and underflow. A caller that has dropped low bits
 * keeps at least two more than the format has, and sets the last if any dropped bit was set.
 */
uint128 __real_pack(struct real number, enum real_format format);

/* Parses as strtod does, and returns the result's bits. */
uint128 __real_parse(const char *text, char **end, enum real_format format);

static inline int bit_length(uint128 value)
{
	uint64_t high = value >> 64, low = value;

	return high ? 128 - __builtin_clzl(high) : low ? 64 - __builtin_clzl(low) : 0;
}

/* Converts between two types of one size without changing a bit. */
#define REINTERPRET(from_type, to_type, value) ((union { from_type from; to_type to; }){ value }.to)

static inline uint64_t bits_of_double(double value)
{
	return REINTERPRET(double, uint64_t, value);
}

static inline double double_of_bits(uint64_t bits)
{
	return REINTERPRET(uint64_t, double, bits);
}

static inline uint32_t bits_of_float(float value)
{
	return REINTERPRET(float, uint32_t, value);
}

static inline float float_of_bits(uint32_t bits)
{
	return REINTERPRET(uint32_t, float, bits);
}

static inline struct real real_of_double(double value)
{
	return __real_unpack(bits_of_double(value), REAL_DOUBLE);
}

static inline double double_of_real(struct real number)
{
	return double_of_bits(__real_pack(number, REAL_DOUBLE));
}

#endif
