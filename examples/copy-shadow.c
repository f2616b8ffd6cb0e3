/*
 * A copy carries uninitialized bytes along in silence, and the report comes where they are used.
 *
 * memcpy is made of `movs`, for which kmemcheck copies the shadow instead of testing it. So the zeroed destination
 * inherits the hole. In the debugger, go back from the report through the copy to the allocation that left it.
 *
 * Run with: --mode 1
 */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

struct settings {
	u32 speed;
	u32 timeout;
};

static noinline void apply(struct settings *active, const struct settings *wanted)
{
	memcpy(active, wanted, sizeof(*active));
}

static int __init settings_init(void)
{
	struct settings *wanted = kmalloc(sizeof(*wanted), GFP_KERNEL);
	struct settings *active = kzalloc(sizeof(*active), GFP_KERNEL);

	if (wanted && active) {
		wanted->speed = 9600;
		apply(active, wanted);
		pr_info("speed %u\n", active->speed);
		pr_info("timeout %u\n", active->timeout);
	}
	kfree(wanted);
	kfree(active);
	return 0;
}
module_init(settings_init);
MODULE_LICENSE("GPL");
