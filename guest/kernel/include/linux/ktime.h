/* Time since boot: a nanosecond for each instruction, plus every delay and sleep. */
#ifndef _LINUX_KTIME_H
#define _LINUX_KTIME_H

#include <linux/jiffies.h>

typedef s64 ktime_t;

ktime_t ktime_get(void);

#define ktime_get_ns() ((u64)ktime_get())
#define ktime_set(seconds, nanoseconds) ((ktime_t)(seconds) * NSEC_PER_SEC + (nanoseconds))
#define ktime_add(a, b) ((a) + (b))
#define ktime_sub(a, b) ((a) - (b))
#define ns_to_ktime(nanoseconds) ((ktime_t)(nanoseconds))
#define ms_to_ktime(milliseconds) ((ktime_t)(milliseconds) * NSEC_PER_MSEC)
#define ktime_to_ns(time) ((s64)(time))
#define ktime_to_us(time) (ktime_to_ns(time) / NSEC_PER_USEC)
#define ktime_to_ms(time) (ktime_to_ns(time) / NSEC_PER_MSEC)
#define ktime_us_delta(later, earlier) ktime_to_us(ktime_sub(later, earlier))
#define ktime_ms_delta(later, earlier) ktime_to_ms(ktime_sub(later, earlier))

#endif
