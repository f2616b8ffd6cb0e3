/*
 * One instruction faults a second time while a tracked page is shown.
 *
 * The copy's source is hidden and its destination is not mapped yet. The first fault shows the source and sets TF. The
 * step then faults on the destination, with `balance` at 1. The handler must hide the source again before it maps the
 * user page, and the instruction starts over. The program has no bug, so nothing is reported.
 *
 * Run with: --mode 1
 */
#include <linux/mm.h>
#include <linux/mman.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

static int __init copy_init(void)
{
	u32 *user = (u32 *)vm_mmap(NULL, 0, PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, 0);
	u32 *value = kmalloc(sizeof(*value), GFP_KERNEL);

	if (value && !IS_ERR(user)) {
		*value = 99;
		memcpy(user, value, sizeof(*value));
		pr_info("copied %u\n", *user);
	}
	kfree(value);
	return vm_munmap((unsigned long)user, PAGE_SIZE);
}
module_init(copy_init);
MODULE_LICENSE("GPL");
