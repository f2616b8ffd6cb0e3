/*
 * The frame of a test module, which defines `run_checks`. Each module builds against our headers and against Linux's,
 * so wherever Linux's code is inline, it vouches for the expected values.
 */
#ifndef CHECK_H
#define CHECK_H

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/version.h>

#define OUR_HEADERS (LINUX_VERSION_CODE < KERNEL_VERSION(5, 0, 0))

static int checks, failures;

static noinline void check(bool holds, int line, const char *condition)
{
	checks++;
	if (!holds) {
		failures++;
		pr_err("line %d: %s\n", line, condition);
	}
}

#define CHECK(condition) check(condition, __LINE__, #condition)
#define CHECK_TEXT(actual, expected) CHECK(strcmp(actual, expected) == 0)

/* Keeps the compiler from working the answer out itself. */
#define OPAQUE(value)                                 \
	({                                            \
		typeof((value) + 0) hidden = (value); \
		asm volatile("" : "+r"(hidden));      \
		hidden;                               \
	})

static void run_checks(void);

static int __init checks_init(void)
{
	run_checks();
	pr_info("%d of %d checks failed\n", failures, checks);
	return 0;
}
module_init(checks_init);
MODULE_LICENSE("GPL");

#endif
