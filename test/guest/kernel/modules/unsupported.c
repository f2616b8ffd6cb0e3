/* Uses a part of Linux that the machine does not have. */
#include <linux/module.h>
#include <linux/proc_fs.h>

static int __init unsupported_init(void)
{
	pr_info("started\n");
	proc_remove(proc_mkdir("example", NULL));
	return 0;
}
module_init(unsupported_init);
MODULE_LICENSE("GPL");
