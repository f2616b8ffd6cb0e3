/* The API of linux/kmemcheck.h, which Linux 6.1 no longer has. */
#include "check.h"
#include <linux/kmemcheck.h>

static bool is_initialized(const void *first, size_t size)
{
	return kmemcheck_is_obj_initialized((unsigned long)first, size);
}

static void run_checks(void)
{
	u32 *words = kmalloc(32, GFP_KERNEL), *unwatched;

	CHECK(!is_initialized(words, 4) && is_initialized(&words, sizeof(words)));
	kmemcheck_annotate_variable(words[1]);
	CHECK(is_initialized(words + 1, 4) && !is_initialized(words + 1, 5));
	kmemcheck_mark_freed(words + 1, 1);
	CHECK(!is_initialized(words + 1, 4));

	CHECK(kmemcheck_enabled == 1);
	kmemcheck_set_mode(0);
	unwatched = kmalloc(32, GFP_KERNEL);
	kmemcheck_set_mode(1);
	CHECK(is_initialized(unwatched, 32));
	kfree(words);
	kfree(unwatched);
}
