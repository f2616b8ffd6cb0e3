/*
 * The program of use-after-free, fixed: it reads the request before it is freed.
 *
 * Two lines have changed places. Save a run of each and diff them: they part where one calls complete_request and the
 * other reads the length.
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

	length = READ_ONCE(request->length);
	complete_request(request);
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
