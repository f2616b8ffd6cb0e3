/* The checks that Debian's configuration adds to lists, strings, user copies and reference counts. */
#ifdef SIM_LINUX_6_1
#include "../oops.h"
#include "entry.h"
#include <linux/refcount.h>
#include <linux/slab.h>

#define REFCOUNT_SATURATED (INT_MIN / 2)

bool __list_add_valid(struct list_head *entry, struct list_head *before, struct list_head *after)
{
	if (!before || !after)
		oops("list_add corruption. %s is NULL.", before ? "next" : "prev");
	if (after->prev != before)
		oops("list_add corruption. next->prev should be prev (%p), but was %p.", before, after->prev);
	if (before->next != after)
		oops("list_add corruption. prev->next should be next (%p), but was %p.", after, before->next);
	if (entry == before || entry == after)
		oops("list_add double add: new=%p, prev=%p, next=%p.", entry, before, after);
	return true;
}

bool __list_del_entry_valid(struct list_head *entry)
{
	struct list_head *before = entry->prev, *after = entry->next;

	if (!before || !after)
		oops("list_del corruption, %p->%s is NULL", entry, after ? "prev" : "next");
	if (after == LIST_POISON1)
		oops("list_del corruption, %p->next is LIST_POISON1 (%p)", entry, after);
	if (before == LIST_POISON2)
		oops("list_del corruption, %p->prev is LIST_POISON2 (%p)", entry, before);
	if (before->next != entry)
		oops("list_del corruption. prev->next should be %p, but was %p.", entry, before->next);
	if (after->prev != entry)
		oops("list_del corruption. next->prev should be %p, but was %p.", entry, after->prev);
	return true;
}

void fortify_panic(const char *routine)
{
	oops("detected buffer overflow in %s", routine);
}

/* The compiler has warned where these are called. At run time Linux does nothing either. */
ASM_FUNCTION(__read_overflow2_field, "ret");
ASM_FUNCTION(__write_overflow_field, "ret");

void __copy_overflow(int size, unsigned long count)
{
	pr_warn("Buffer overflow detected (%d < %lu)!\n", size, count);
	dump_stack();
}

/* Knows an object's size only from its first byte. */
void __check_object_size(const void *object, unsigned long count, bool to_user)
{
	size_t size = ksize(object);

	if (count && (ZERO_OR_NULL_PTR(object) || (size && count > size)))
		oops("usercopy: Kernel memory %s attempt detected: %lu bytes of an object of %zu",
		     to_user ? "exposure" : "overwrite", count, size);
}

/* From then on the count stays put, so the object leaks instead of being freed twice. */
void refcount_warn_saturate(refcount_t *r, unsigned int cause)
{
	static const char *const causes[] = {
		"saturated; leaking memory", "saturated; leaking memory",	"addition on 0; use-after-free",
		"underflow; use-after-free", "decrement hit 0; leaking memory",
	};

	refcount_set(r, REFCOUNT_SATURATED);
	pr_warn("refcount_t: %s.\n", cause < ARRAY_SIZE(causes) ? causes[cause] : "unknown fault");
	dump_stack();
}
#endif
