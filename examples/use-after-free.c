/*
 * A request is read after the function that completed it has freed it.
 *
 * The freed object keeps its bytes, so the program prints the right number and seems to work. Only the shadow knows.
 * Compare the run with that of use-after-free-fixed.
 *
 * Run with: --mode 1
 */
#include <linux/module.h>
#include <linux/slab.h>

struct request {
	u32 id;
	u32 length;
};

static noinline void complete_request(struct request *request)
{
	pr_info("request %u done\n", request->id);
	kfree(request);
}

static noinline u32 submit(struct request *request)
{
	u32 length;

	complete_request(request);
	length = READ_ONCE(request->length);
	return length;
}

static int __init request_init(void)
{
	struct request *request = kmalloc(sizeof(*request), GFP_KERNEL);

	if (!request)
		return -ENOMEM;
	request->id = 1;
	request->length = 512;
	pr_info("sent %u bytes\n", submit(request));
	return 0;
}
module_init(request_init);
MODULE_LICENSE("GPL");
