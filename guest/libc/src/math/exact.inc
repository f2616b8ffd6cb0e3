/*
 * The functions whose results are exact, written once for all three types. The including file defines `type`,
 * NAME(function), FORMAT, MANTISSA_BITS, and `word`, an integer type of the same size.
 */

static struct real NAME(unpack)(type x)
{
	return __real_unpack(REINTERPRET(type, word, x), FORMAT);
}

static type NAME(pack)(struct real number)
{
	return REINTERPRET(word, type, __real_pack(number, FORMAT));
}

type NAME(fabs)(type x)
{
	return NAME(__builtin_fabs)(x);
}

type NAME(copysign)(type x, type y)
{
	return NAME(__builtin_copysign)(x, y);
}

type NAME(nan)(const char *payload)
{
	(void)payload;
	return NAN;
}

type NAME(fmax)(type x, type y)
{
	return x > y || isnan(y) ? x : y;
}

type NAME(fmin)(type x, type y)
{
	return x < y || isnan(y) ? x : y;
}

type NAME(fdim)(type x, type y)
{
	return x <= y ? 0 : x - y;
}

/* From this size on every number is an integer, so adding it rounds the fraction away. */
#define FIRST_WITHOUT_FRACTION ((type)(1ul << (MANTISSA_BITS - 1)))

type NAME(rint)(type x)
{
	type size = NAME(fabs)(x);

	if (size < FIRST_WITHOUT_FRACTION)
		size = size + FIRST_WITHOUT_FRACTION - FIRST_WITHOUT_FRACTION;
	return NAME(copysign)(size, x);
}

type NAME(nearbyint)(type x)
{
	return NAME(rint)(x);
}

type NAME(floor)(type x)
{
	type nearest = NAME(rint)(x);

	return nearest > x ? nearest - 1 : nearest;
}

type NAME(ceil)(type x)
{
	return -NAME(floor)(-x);
}

type NAME(trunc)(type x)
{
	return NAME(copysign)(NAME(floor)(NAME(fabs)(x)), x);
}

type NAME(round)(type x)
{
	type size = NAME(fabs)(x), whole = NAME(floor)(size);

	return NAME(copysign)(size - whole >= 0.5f ? whole + 1 : whole, x);
}

long NAME(lrint)(type x)
{
	return NAME(rint)(x);
}

long long NAME(llrint)(type x)
{
	return NAME(rint)(x);
}

long NAME(lround)(type x)
{
	return NAME(round)(x);
}

long long NAME(llround)(type x)
{
	return NAME(round)(x);
}

type NAME(modf)(type x, type *whole)
{
	type truncated = NAME(trunc)(x);

	*whole = truncated;
	return NAME(copysign)(isinf(x) ? 0 : x - truncated, x);
}

type NAME(frexp)(type x, int *exponent)
{
	struct real number = NAME(unpack)(x);
	int length = bit_length(number.mantissa);

	*exponent = x == 0 || !isfinite(x) ? 0 : number.exponent + length;
	number.exponent = -length;
	return NAME(pack)(number);
}

type NAME(scalbln)(type x, long shift)
{
	struct real number = NAME(unpack)(x);

	number.exponent += shift > MAX_SHIFT ? MAX_SHIFT : shift < -MAX_SHIFT ? -MAX_SHIFT : shift;
	return NAME(pack)(number);
}

type NAME(scalbn)(type x, int shift)
{
	return NAME(scalbln)(x, shift);
}

type NAME(ldexp)(type x, int shift)
{
	return NAME(scalbln)(x, shift);
}

int NAME(ilogb)(type x)
{
	struct real number = NAME(unpack)(x);

	if (x != 0 && isfinite(x))
		return number.exponent + bit_length(number.mantissa) - 1;
	errno = EDOM;
	return isinf(x) ? INT_MAX : FP_ILOGB0;
}

type NAME(logb)(type x)
{
	return x == 0 ? -INFINITY : isfinite(x) ? NAME(ilogb)(x) : x * x;
}

type NAME(nextafter)(type x, type towards)
{
	struct real number = NAME(unpack)(x);

	if (x == towards || isunordered(x, towards))
		return isnan(x) ? x : towards;
	if (x == 0)
		number.negative = towards < 0;
	/* A step of 5/8 of a place rounds to the neighbour, even below a power of two, where places halve. */
	number.mantissa = number.mantissa * 8 + ((towards < x) == number.negative ? 5 : -5);
	number.exponent -= 3;
	number.kind = REAL_FINITE;
	return NAME(pack)(number);
}

/* |x| modulo |y|, or NaN, and the quotient's low bits. */
static type NAME(modulo)(type x, type y, uint64_t *quotient)
{
	*quotient = 0;
	if (isunordered(x, y))
		return x + y;
	if (isinf(x) || y == 0) {
		errno = EDOM;
		return -NAN;
	}
	if (NAME(fabs)(x) < NAME(fabs)(y))
		return NAME(fabs)(x);
	return NAME(pack)(long_division(NAME(unpack)(x), NAME(unpack)(y), quotient));
}

type NAME(fmod)(type x, type y)
{
	uint64_t quotient;
	type rest = NAME(modulo)(x, y, &quotient);

	return isnan(rest) ? rest : NAME(copysign)(rest, x);
}

type NAME(remquo)(type x, type y, int *low_bits)
{
	uint64_t quotient;
	type rest = NAME(modulo)(x, y, &quotient), shortfall = NAME(fabs)(y) - rest;
	bool rounds_up = rest > shortfall || (rest == shortfall && quotient & 1);

	*low_bits = (int)((quotient & 7) + rounds_up) * (!signbit(x) == !signbit(y) ? 1 : -1);
	if (rounds_up)
		rest = -shortfall;
	return signbit(x) && !isnan(rest) ? -rest : rest;
}

type NAME(remainder)(type x, type y)
{
	int low_bits;

	return NAME(remquo)(x, y, &low_bits);
}

#undef type
#undef word
#undef NAME
#undef FORMAT
#undef MANTISSA_BITS
