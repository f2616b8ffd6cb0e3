#include <arpa/inet.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#define ABSOLUTE(name, type)                       \
	type name(type value)                      \
	{                                          \
		return value < 0 ? -value : value; \
	}

#define DIVIDE(name, type)                                                   \
	name##_t name(type dividend, type divisor)                           \
	{                                                                    \
		return (name##_t){ dividend / divisor, dividend % divisor }; \
	}

#define FIRST_SET_BIT(name, type)               \
	int name(type value)                    \
	{                                       \
		return __builtin_##name(value); \
	}

#define SWAP_BYTES(name, bits)                       \
	uint##bits##_t name(uint##bits##_t value)    \
	{                                            \
		return __builtin_bswap##bits(value); \
	}

ABSOLUTE(abs, int)
ABSOLUTE(labs, long)
ABSOLUTE(llabs, long long)
ABSOLUTE(imaxabs, intmax_t)

DIVIDE(div, int)
DIVIDE(ldiv, long)
DIVIDE(lldiv, long long)
DIVIDE(imaxdiv, intmax_t)

FIRST_SET_BIT(ffs, int)
FIRST_SET_BIT(ffsl, long)
FIRST_SET_BIT(ffsll, long long)

SWAP_BYTES(htons, 16)
SWAP_BYTES(ntohs, 16)
SWAP_BYTES(htonl, 32)
SWAP_BYTES(ntohl, 32)
