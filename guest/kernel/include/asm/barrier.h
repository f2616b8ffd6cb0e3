/* Memory barriers. One CPU sees its own accesses in order, so each only has to stop the compiler. */
#ifndef _ASM_BARRIER_H
#define _ASM_BARRIER_H

#include <linux/compiler.h>

#define mb() barrier()
#define rmb() barrier()
#define wmb() barrier()
#define dma_rmb() barrier()
#define dma_wmb() barrier()
#define smp_mb() barrier()
#define smp_rmb() barrier()
#define smp_wmb() barrier()
#define smp_mb__before_atomic() barrier()
#define smp_mb__after_atomic() barrier()
#define smp_read_barrier_depends() barrier()

#define smp_store_release(pointer, value)      \
	do {                                   \
		barrier();                     \
		WRITE_ONCE(*(pointer), value); \
	} while (0)

#define smp_load_acquire(pointer)                             \
	({                                                    \
		__auto_type __loaded = READ_ONCE(*(pointer)); \
		barrier();                                    \
		__loaded;                                     \
	})

#endif
