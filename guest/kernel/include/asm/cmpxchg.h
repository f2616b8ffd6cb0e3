/* Exchanges, each one instruction that reads and writes its operand. The register's width gives the operand's. */
#ifndef _ASM_CMPXCHG_H
#define _ASM_CMPXCHG_H

#include <linux/compiler.h>

#define __exchange_with(instruction, pointer, value)                                                                \
	({                                                                                                          \
		typeof(((void)0, *(pointer))) __swapped = (value);                                                  \
		__asm__ __volatile__(instruction " %0, %1" : "+r"(__swapped), "+m"(*(pointer)) : : "cc", "memory"); \
		__swapped;                                                                                          \
	})

#define xchg(pointer, value) __exchange_with("xchg", pointer, value)
#define xadd(pointer, value) __exchange_with("xadd", pointer, value)

#define cmpxchg(pointer, expected, value)                                                                       \
	({                                                                                                      \
		typeof(((void)0, *(pointer))) __found = (expected), __stored = (value);                         \
		__asm__ __volatile__("cmpxchg %2, %1" : "+a"(__found), "+m"(*(pointer)) : "r"(__stored) : "cc", \
				     "memory");                                                                 \
		__found;                                                                                        \
	})

/* On failure, leaves what it found in `*expected`. */
#define try_cmpxchg(pointer, expected, value)                                  \
	({                                                                     \
		__auto_type __expected = (expected);                           \
		__auto_type __wanted = *__expected;                            \
		(*__expected = cmpxchg(pointer, __wanted, value)) == __wanted; \
	})

#define cmpxchg64 cmpxchg
#define cmpxchg_local cmpxchg
#define cmpxchg_relaxed cmpxchg
#define cmpxchg_acquire cmpxchg
#define cmpxchg_release cmpxchg
#define xchg_relaxed xchg

#endif
