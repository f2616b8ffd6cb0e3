/* Makes the mistake that its parameter names. */
#include <linux/completion.h>
#include <linux/module.h>
#include <linux/slab.h>

static char *mistake = "";
module_param(mistake, charp, 0);

struct device_state {
	spinlock_t lock;
	struct list_head link;
	char name[8];
};

static noinline void smash_stack(int count)
{
	char buffer[16], *hidden = buffer;

	asm volatile("" : "+r"(hidden));
	memset(hidden, 'x', count);
}

static int __init faults_init(void)
{
	struct device_state *state = kmalloc(sizeof(*state), GFP_KERNEL);
	static DECLARE_COMPLETION(never);
	static DEFINE_MUTEX(mutex);
	static LIST_HEAD(list);
	int i;

#define MISTAKE(name) if (sysfs_streq(mistake, name))
	MISTAKE("bug")
		BUG();
	MISTAKE("warn")
		for (i = 0; i < 2; i++)
			WARN_ONCE(true, "warned in round %d\n", i);
	MISTAKE("panic")
		panic("out of %s\n", "luck");
	MISTAKE("mutex")
		for (i = 0; i < 2; i++)
			mutex_lock(&mutex);
	MISTAKE("wait")
		wait_for_completion(&never);
	MISTAKE("string")
		pr_info("[%.1s]\n", state->name);
	MISTAKE("fresh-lock")
		spin_lock(&state->lock);
	MISTAKE("spinlock") {
		spin_lock_init(&state->lock);
		spin_lock(&state->lock);
		spin_lock(&state->lock);
	}
	MISTAKE("double-delete") {
		list_add(&state->link, &list);
		list_del(&state->link);
		barrier();
		list_del(&state->link);
	}
	MISTAKE("overflow")
		strcpy(state->name, kasprintf(GFP_KERNEL, "%40d", 0));
	MISTAKE("stack")
		smash_stack(strlen(mistake) + 19);
	pr_info("went on\n");
	kfree(state);
	return 0;
}
module_init(faults_init);
MODULE_LICENSE("GPL");
