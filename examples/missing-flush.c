/*
 * Without the TLB flush after hiding a page, a stale entry lets a bad read through.
 *
 * The write is stepped while the page is shown, which puts the page in the TLB. Hiding clears PRESENT in the page
 * table, but the CPU looks there only when the TLB misses. So the read never faults. Leave out --inject to get the
 * report, and diff the two runs.
 *
 * Run with: --mode 1 --inject skip-flush
 */
#include <linux/module.h>
#include <linux/slab.h>

struct pair {
	u32 written;
	u32 forgotten;
};

static int __init pair_init(void)
{
	struct pair *pair = kmalloc(sizeof(*pair), GFP_KERNEL);

	if (!pair)
		return -ENOMEM;
	WRITE_ONCE(pair->written, 1);
	pr_info("forgotten is %u\n", READ_ONCE(pair->forgotten));
	kfree(pair);
	return 0;
}
module_init(pair_init);
MODULE_LICENSE("GPL");
