/* Loads and stores at any address, which x86 does with its ordinary instructions. */
#ifndef _ASM_UNALIGNED_H
#define _ASM_UNALIGNED_H

#include <asm/byteorder.h>

#define get_unaligned(pointer) (*(pointer))
#define put_unaligned(value, pointer) ((void)(*(pointer) = (value)))

#define __DEFINE_UNALIGNED(order, bits)                                                  \
	static __always_inline u##bits get_unaligned_##order##bits(const void *from)     \
	{                                                                                \
		return order##bits##_to_cpu(*(const u##bits *)from);                     \
	}                                                                                \
	static __always_inline void put_unaligned_##order##bits(u##bits value, void *to) \
	{                                                                                \
		*(u##bits *)to = cpu_to_##order##bits(value);                            \
	}

__DEFINE_UNALIGNED(le, 16)
__DEFINE_UNALIGNED(le, 32)
__DEFINE_UNALIGNED(le, 64)
__DEFINE_UNALIGNED(be, 16)
__DEFINE_UNALIGNED(be, 32)
__DEFINE_UNALIGNED(be, 64)

#endif
