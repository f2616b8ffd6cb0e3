/*
 * With interrupts off the error queue fills up, and later reports are lost.
 *
 * The fault handler only queues a report. A tasklet prints it, and cannot run until interrupts are on again. Here six
 * errors meet a queue of four. The two reads take turns, because a second error in a row from one instruction is
 * dropped.
 *
 * Run with: --mode 1 --config KMEMCHECK_QUEUE_SIZE=4
 */
#include <linux/irqflags.h>
#include <linux/module.h>
#include <linux/slab.h>

#define PORTS 3

struct counters {
	u32 sent;
	u32 received;
};

static int __init counters_init(void)
{
	struct counters *ports = kmalloc_array(PORTS, sizeof(*ports), GFP_KERNEL);
	unsigned long flags;
	u32 total = 0;
	int i;

	if (!ports)
		return -ENOMEM;
	local_irq_save(flags);
	for (i = 0; i < PORTS; i++) {
		total += READ_ONCE(ports[i].sent);
		total += READ_ONCE(ports[i].received);
	}
	pr_info("counted %u packets, and nothing is reported yet\n", total);
	local_irq_restore(flags);
	kfree(ports);
	return 0;
}
module_init(counters_init);
MODULE_LICENSE("GPL");
