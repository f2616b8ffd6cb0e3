/*
 * Setting one bit of a fresh bit field is a false alarm, and an annotation silences it.
 *
 * The CPU cannot write less than a byte, so it reads the byte, changes the bit and writes it back. kmemcheck sees only
 * the read. Add --config KMEMCHECK_BITOPS_OK=y for the other remedy.
 *
 * Run with: --mode 1
 */
#include <linux/kmemcheck.h>
#include <linux/module.h>
#include <linux/slab.h>

struct packet {
	u32 length;
	kmemcheck_bitfield_begin(flags);
	u8 urgent:1, cloned:1;
	kmemcheck_bitfield_end(flags);
};

static noinline void mark_urgent(struct packet *packet)
{
	packet->urgent = 1;
}

static int __init packet_init(void)
{
	struct packet *annotated = kmalloc(sizeof(*annotated), GFP_KERNEL);
	struct packet *plain = kmalloc(sizeof(*plain), GFP_KERNEL);

	if (annotated && plain) {
		pr_info("with the annotation\n");
		kmemcheck_annotate_bitfield(annotated, flags);
		mark_urgent(annotated);
		pr_info("without it\n");
		mark_urgent(plain);
	}
	kfree(annotated);
	kfree(plain);
	return 0;
}
module_init(packet_init);
MODULE_LICENSE("GPL");
