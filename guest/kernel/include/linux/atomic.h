/*
 * Atomic counters: atomic_*, atomic64_* and atomic_long_*. An update is one instruction on memory, so --rmw-fault
 * decides whether kmemcheck sees it as a read.
 */
#ifndef _LINUX_ATOMIC_H
#define _LINUX_ATOMIC_H

#include <asm/barrier.h>
#include <asm/cmpxchg.h>
#include <linux/irqflags.h>

#define ATOMIC_INIT(value) { (value) }
#define ATOMIC64_INIT(value) { (value) }
#define ATOMIC_LONG_INIT(value) { (value) }

/* In these, `A` is the prefix of the names, `T` the counter's type and `S` the instructions' size suffix. */
#define __DEFINE_ATOMIC_UPDATE(A, T, S, name, instruction)                                                         \
	static __always_inline void A##name(T operand, A##_t *v)                                                   \
	{                                                                                                          \
		__asm__ __volatile__(instruction S " %1, %0" : "+m"(v->counter) : "er"(operand) : "cc", "memory"); \
	}

#define __DEFINE_ATOMIC_LOGIC(A, T, S, name, instruction, operator)   \
	__DEFINE_ATOMIC_UPDATE(A, T, S, name, instruction)            \
	static __always_inline T A##_fetch##name(T operand, A##_t *v) \
	{                                                             \
		T old = A##_read(v);                                  \
		A##_cmpxchg(v, old, old operator operand);            \
		return old;                                           \
	}

#define __DEFINE_ATOMIC_STEP(A, T, S, name, instruction, step)                                            \
	static __always_inline void A##name(A##_t *v)                                                     \
	{                                                                                                 \
		__asm__ __volatile__(instruction S " %0" : "+m"(v->counter) : : "cc", "memory");          \
	}                                                                                                 \
	static __always_inline bool A##name##_and_test(A##_t *v)                                          \
	{                                                                                                 \
		bool zero;                                                                                \
		__asm__ __volatile__(instruction S " %0" : "+m"(v->counter), "=@ccz"(zero) : : "memory"); \
		return zero;                                                                              \
	}                                                                                                 \
	static __always_inline T A##name##_return(A##_t *v) { return A##_add_return(step, v); }           \
	static __always_inline T A##_fetch##name(A##_t *v) { return A##_fetch_add(step, v); }

#define __DEFINE_ATOMIC_TEST(A, T, S, name, instruction, condition)              \
	static __always_inline bool A##name(T operand, A##_t *v)                 \
	{                                                                        \
		bool holds;                                                      \
		__asm__ __volatile__(instruction S " %2, %0"                     \
				     : "+m"(v->counter), "=@cc" condition(holds) \
				     : "er"(operand)                             \
				     : "memory");                                \
		return holds;                                                    \
	}

/* Nothing can come between the read and the write, so the conditional updates need no loop. */
#define __DEFINE_ATOMIC_CONDITIONALS(A, T)                                                         \
	static __always_inline T A##_fetch_add_unless(A##_t *v, T operand, T unless)               \
	{                                                                                          \
		T old = A##_read(v);                                                               \
		return old == unless ? old : A##_fetch_add(operand, v);                            \
	}                                                                                          \
	static __always_inline bool A##_add_unless(A##_t *v, T operand, T unless)                  \
	{                                                                                          \
		return A##_fetch_add_unless(v, operand, unless) != unless;                         \
	}                                                                                          \
	static __always_inline bool A##_inc_not_zero(A##_t *v) { return A##_add_unless(v, 1, 0); } \
	static __always_inline bool A##_inc_unless_negative(A##_t *v)                              \
	{                                                                                          \
		return A##_read(v) >= 0 && (A##_inc(v), true);                                     \
	}                                                                                          \
	static __always_inline bool A##_dec_unless_positive(A##_t *v)                              \
	{                                                                                          \
		return A##_read(v) <= 0 && (A##_dec(v), true);                                     \
	}                                                                                          \
	static __always_inline T A##_dec_if_positive(A##_t *v)                                     \
	{                                                                                          \
		T old = A##_read(v);                                                               \
		return old > 0 ? A##_dec_return(v) : old - 1;                                      \
	}

#define __DEFINE_ATOMIC(A, T, S)                                                                                    \
	static __always_inline T A##_read(const A##_t *v) { return READ_ONCE(v->counter); }                         \
	static __always_inline T A##_read_acquire(const A##_t *v) { return smp_load_acquire(&v->counter); }         \
	static __always_inline void A##_set(A##_t *v, T value) { WRITE_ONCE(v->counter, value); }                   \
	static __always_inline void A##_set_release(A##_t *v, T value) { smp_store_release(&v->counter, value); }   \
	static __always_inline T A##_xchg(A##_t *v, T value) { return xchg(&v->counter, value); }                   \
	static __always_inline T A##_cmpxchg(A##_t *v, T old, T value) { return cmpxchg(&v->counter, old, value); } \
	static __always_inline bool A##_try_cmpxchg(A##_t *v, T *old, T value)                                      \
	{                                                                                                           \
		return try_cmpxchg(&v->counter, old, value);                                                        \
	}                                                                                                           \
	static __always_inline T A##_fetch_add(T operand, A##_t *v) { return xadd(&v->counter, operand); }          \
	static __always_inline T A##_fetch_sub(T operand, A##_t *v) { return xadd(&v->counter, 0UL - operand); }    \
	static __always_inline T A##_add_return(T operand, A##_t *v)                                                \
	{                                                                                                           \
		return 0UL + A##_fetch_add(operand, v) + operand;                                                   \
	}                                                                                                           \
	static __always_inline T A##_sub_return(T operand, A##_t *v) { return A##_add_return(0UL - operand, v); }   \
	__DEFINE_ATOMIC_UPDATE(A, T, S, _add, "add")                                                                \
	__DEFINE_ATOMIC_UPDATE(A, T, S, _sub, "sub")                                                                \
	__DEFINE_ATOMIC_LOGIC(A, T, S, _and, "and", &)                                                              \
	__DEFINE_ATOMIC_LOGIC(A, T, S, _or, "or", |)                                                                \
	__DEFINE_ATOMIC_LOGIC(A, T, S, _xor, "xor", ^)                                                              \
	static __always_inline void A##_andnot(T operand, A##_t *v) { A##_and(~operand, v); }                       \
	static __always_inline T A##_fetch_andnot(T operand, A##_t *v) { return A##_fetch_and(~operand, v); }       \
	__DEFINE_ATOMIC_STEP(A, T, S, _inc, "inc", 1)                                                               \
	__DEFINE_ATOMIC_STEP(A, T, S, _dec, "dec", -1)                                                              \
	__DEFINE_ATOMIC_TEST(A, T, S, _sub_and_test, "sub", "z")                                                    \
	__DEFINE_ATOMIC_TEST(A, T, S, _add_negative, "add", "s")                                                    \
	__DEFINE_ATOMIC_CONDITIONALS(A, T)

__DEFINE_ATOMIC(atomic, int, "l")
__DEFINE_ATOMIC(atomic64, long, "q")
__DEFINE_ATOMIC(atomic_long, long, "q")

#define atomic_add_return_relaxed atomic_add_return
#define atomic_sub_return_relaxed atomic_sub_return
#define atomic_inc_return_relaxed atomic_inc_return
#define atomic_dec_return_relaxed atomic_dec_return
#define atomic_fetch_add_relaxed atomic_fetch_add
#define atomic_cmpxchg_relaxed atomic_cmpxchg
#define atomic_cmpxchg_acquire atomic_cmpxchg
#define atomic_cmpxchg_release atomic_cmpxchg

#endif
