/* BUG and WARN. Each is a `ud2` with an entry in __bug_table, which tells the kernel its place and whether to go on. */
#ifndef _LINUX_BUG_H
#define _LINUX_BUG_H

#include <linux/build_bug.h>
#include <linux/printk.h>

#define BUGFLAG_WARNING 1

#define __bug_trap(flags)                                         \
	__asm__ __volatile__("1: ud2\n"                           \
			     ".pushsection __bug_table, \"aw\"\n" \
			     ".long 1b - ., %c0 - .\n"            \
			     ".short %c1, %c2\n"                  \
			     ".popsection"                        \
			     :                                    \
			     : "i"(__FILE__), "i"(__LINE__), "i"(flags))

#define BUG()                  \
	do {                   \
		__bug_trap(0); \
		unreachable(); \
	} while (0)

#define BUG_ON(condition)                \
	do {                             \
		if (unlikely(condition)) \
			BUG();           \
	} while (0)

#define __warn_if(condition, is_due, announcement)    \
	({                                            \
		int __failed = !!(condition);         \
		if (unlikely(__failed) && (is_due)) { \
			announcement;                 \
			__bug_trap(BUGFLAG_WARNING);  \
		}                                     \
		unlikely(__failed);                   \
	})

#define WARN_ON(condition) __warn_if(condition, true, (void)0)
#define WARN_ON_ONCE(condition) __warn_if(condition, __first_time(), (void)0)
#define WARN(condition, ...) __warn_if(condition, true, printk(__VA_ARGS__))
#define WARN_ONCE(condition, ...) __warn_if(condition, __first_time(), printk(__VA_ARGS__))

__printf(1, 2) __noreturn __cold void panic(const char *format, ...);

#endif
