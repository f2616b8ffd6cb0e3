/* The spinlocks of a kernel for many CPUs. No other CPU could release a held one, so taking it is a deadlock. */
#ifdef SIM_LINUX_6_1
#include "../deferred.h"
#include "entry.h"
#include <linux/spinlock.h>

#define PREEMPT_OFFSET 1
#define SOFTIRQ_DISABLE_OFFSET 0x200
#define NO_RESCHEDULE_NEEDED 0x80000000

/* What a holder adds to the lock's word. */
#define SPIN_LOCKED 1
#define WRITE_LOCKED 0xff
#define ONE_READER 0x200

__per_cpu_data(preempt_count) int __preempt_count = NO_RESCHEDULE_NEEDED;

static __always_inline void add_to_preempt_count(int amount)
{
	__asm__ __volatile__("addl %1, %%gs:%0" : "+m"(__preempt_count) : "ri"(amount) : "cc");
}

void __local_bh_enable_ip(unsigned long caller, unsigned int amount)
{
	add_to_preempt_count(-amount);
}

/* Inline, so that a report names the function that the module called. */
static __always_inline bool try_take(spinlock_t *lock, u32 share, int preempt_amount)
{
	u32 word = READ_ONCE(lock->word);

	if (share == ONE_READER ? word & WRITE_LOCKED : word)
		return false;
	lock->word = word + share;
	add_to_preempt_count(preempt_amount);
	return true;
}

static __always_inline void take(spinlock_t *lock, u32 share, int preempt_amount)
{
	if (!try_take(lock, share, preempt_amount))
		deadlock("a spinlock that is held");
}

static __always_inline void release(spinlock_t *lock, u32 share, int preempt_amount)
{
	lock->word = share == ONE_READER ? lock->word - share : 0;
	add_to_preempt_count(-preempt_amount);
}

#define DEFINE_LOCK_FAMILY(kind, share)                                                                              \
	int _raw_##kind##_trylock(spinlock_t *lock) { return try_take(lock, share, PREEMPT_OFFSET); }                \
	void _raw_##kind##_lock(spinlock_t *lock) { take(lock, share, PREEMPT_OFFSET); }                             \
	void _raw_##kind##_unlock(spinlock_t *lock) { release(lock, share, PREEMPT_OFFSET); }                        \
	void _raw_##kind##_lock_bh(spinlock_t *lock) { take(lock, share, PREEMPT_OFFSET + SOFTIRQ_DISABLE_OFFSET); } \
	void _raw_##kind##_unlock_bh(spinlock_t *lock)                                                               \
	{                                                                                                            \
		release(lock, share, PREEMPT_OFFSET + SOFTIRQ_DISABLE_OFFSET);                                       \
	}                                                                                                            \
	unsigned long _raw_##kind##_lock_irqsave(spinlock_t *lock)                                                   \
	{                                                                                                            \
		unsigned long flags;                                                                                 \
		local_irq_save(flags);                                                                               \
		take(lock, share, PREEMPT_OFFSET);                                                                   \
		return flags;                                                                                        \
	}                                                                                                            \
	void _raw_##kind##_unlock_irqrestore(spinlock_t *lock, unsigned long flags)                                  \
	{                                                                                                            \
		release(lock, share, PREEMPT_OFFSET);                                                                \
		if (!irqs_disabled_flags(flags))                                                                     \
			local_irq_enable();                                                                          \
	}                                                                                                            \
	void _raw_##kind##_lock_irq(spinlock_t *lock)                                                                \
	{                                                                                                            \
		local_irq_disable();                                                                                 \
		take(lock, share, PREEMPT_OFFSET);                                                                   \
	}                                                                                                            \
	void _raw_##kind##_unlock_irq(spinlock_t *lock)                                                              \
	{                                                                                                            \
		release(lock, share, PREEMPT_OFFSET);                                                                \
		local_irq_enable();                                                                                  \
	}

DEFINE_LOCK_FAMILY(spin, SPIN_LOCKED)
DEFINE_LOCK_FAMILY(write, WRITE_LOCKED)
DEFINE_LOCK_FAMILY(read, ONE_READER)

int _raw_spin_trylock_bh(spinlock_t *lock)
{
	return try_take(lock, SPIN_LOCKED, PREEMPT_OFFSET + SOFTIRQ_DISABLE_OFFSET);
}

int _atomic_dec_and_lock(atomic_t *counter, spinlock_t *lock)
{
	if (!atomic_dec_and_test(counter))
		return false;
	_raw_spin_lock(lock);
	return true;
}

SAME_AS(refcount_dec_and_lock, _atomic_dec_and_lock);
#endif
