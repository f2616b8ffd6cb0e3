/* The machine has no interrupt lines. This header offers what masks interrupts and bottom halves. */
#include <linux/irqflags.h>
#include <linux/preempt.h>
#include <linux/workqueue.h>
