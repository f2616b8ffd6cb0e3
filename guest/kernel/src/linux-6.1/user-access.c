/* The routines behind Linux 6.1's inline get_user, put_user, clear_user and __copy_*_user. */
#ifdef SIM_LINUX_6_1
#include "entry.h"
#include <linux/uaccess.h>

/* get_user: the address is in RAX, and the value comes back in RDX, the error in EAX. */
static __always_inline void fetch(struct registers *r, size_t size)
{
	r->dx = 0;
	r->ax = copy_from_user(&r->dx, (void __user *)r->ax, size) ? -EFAULT : 0;
}

/* put_user: the address is in RCX and the value in RAX, and the error comes back in ECX. */
static __always_inline void store(struct registers *r, size_t size)
{
	r->cx = copy_to_user((void __user *)r->cx, &r->ax, size) ? -EFAULT : 0;
}

#define DEFINE_USER_ACCESS(size)                                                 \
	static __used void fetch_##size(struct registers *r) { fetch(r, size); } \
	static __used void store_##size(struct registers *r) { store(r, size); } \
	PRESERVING_FUNCTION(__get_user_##size, fetch_##size);                    \
	PRESERVING_FUNCTION(__put_user_##size, store_##size);                    \
	SAME_AS(__get_user_nocheck_##size, __get_user_##size);                   \
	SAME_AS(__put_user_nocheck_##size, __put_user_##size)

DEFINE_USER_ACCESS(1);
DEFINE_USER_ACCESS(2);
DEFINE_USER_ACCESS(4);
DEFINE_USER_ACCESS(8);

/* The address is in RDI, and RCX counts the bytes that are left. */
static __used void clear(struct registers *r)
{
	r->cx = clear_user((void __user *)r->di, r->cx);
}

PRESERVING_FUNCTION(clear_user_original, clear);
SAME_AS(clear_user_rep_good, clear_user_original);
SAME_AS(clear_user_erms, clear_user_original);

unsigned long copy_user_generic_unrolled(void *to, const void *from, unsigned int count)
{
	return access_ok(to, 0) ? copy_to_user(to, from, count) : copy_from_user(to, from, count);
}

SAME_AS(copy_user_generic_string, copy_user_generic_unrolled);
SAME_AS(copy_user_enhanced_fast_string, copy_user_generic_unrolled);
#endif
