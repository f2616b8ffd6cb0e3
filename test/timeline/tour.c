/* A run of a few chunks that meets most kinds of event: its phases lie in different chunks, so searches must skip. */
#include <linux/bug.h>
#include <linux/io.h>
#include <linux/ioport.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

struct pair {
	u32 set;
	u32 unset;
};

static volatile u64 total;

static noinline void spin(unsigned int turns)
{
	while (turns--)
		total += turns;
}

static noinline void descend(unsigned int depth)
{
	if (depth)
		descend(depth - 1);
	spin(6000);
}

static noinline void churn(void)
{
	struct pair *pairs[40];
	unsigned int round, i;

	for (round = 0; round < 30; round++) {
		for (i = 0; i < ARRAY_SIZE(pairs); i++) {
			pairs[i] = kmalloc(8 + 24 * i, GFP_KERNEL);
			WRITE_ONCE(pairs[i]->set, round * i);
		}
		for (i = 0; i < ARRAY_SIZE(pairs); i++) {
			total += READ_ONCE(pairs[i]->set);
			kfree(pairs[i]);
		}
	}
}

static noinline void visit_the_kernel(void)
{
	struct kmem_cache *cache = kmem_cache_create("tour", 200, 0, 0, NULL);
	void __iomem *registers = ioremap(SIM_DEVICE_BASE, PAGE_SIZE);
	char *area = vzalloc(3 * PAGE_SIZE);

	kmem_cache_free(cache, kmem_cache_zalloc(cache, GFP_KERNEL));
	kmem_cache_destroy(cache);
	request_region(0x300, 8, "tour");
	writel(1, registers);
	release_region(0x300, 8);
	iounmap(registers);
	vfree(area);
	WARN_ON_ONCE(total);
}

static int __init tour_init(void)
{
	struct pair *original = kmalloc(sizeof(*original), GFP_KERNEL), *copy;

	original->set = 7;
	churn();
	descend(6);
	copy = kmemdup(original, sizeof(*original), GFP_KERNEL);
	visit_the_kernel();
	spin(25000);
	total += READ_ONCE(copy->unset);
	kfree(original);
	total += READ_ONCE(original->set);
	pr_info("the tour is over\n");
	return 0;
}
module_init(tour_init);
MODULE_LICENSE("GPL");
