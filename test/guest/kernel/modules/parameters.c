/* Prints its parameters, and says when it is unloaded. */
#include <linux/module.h>

static int count = 1, init_status, primes[3], prime_count;
static bool be_loud;
static char *name = "nobody", label[4];

module_param(count, int, 0644);
module_param(init_status, int, 0);
module_param_named(loud, be_loud, bool, 0);
module_param(name, charp, 0444);
module_param_array(primes, int, &prime_count, 0);
module_param_string(label, label, sizeof(label), 0);
MODULE_PARM_DESC(count, "How many");

static int __init parameters_init(void)
{
	pr_info("count %d, loud %d, name %s, label %s", count, be_loud, name, label);
	pr_cont(", %d primes to %d", prime_count, primes[2]);
	return init_status;
}

static void __exit parameters_exit(void)
{
	pr_notice("unloaded\n");
}
module_init(parameters_init);
module_exit(parameters_exit);
MODULE_LICENSE("GPL");
