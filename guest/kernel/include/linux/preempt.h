/* Preemption and bottom halves. Nothing interrupts a module here, so these only stop the compiler. */
#ifndef _LINUX_PREEMPT_H
#define _LINUX_PREEMPT_H

#include <linux/compiler.h>

#define preempt_disable() barrier()
#define preempt_enable() barrier()
#define preempt_count() 0
#define local_bh_disable() barrier()
#define local_bh_enable() barrier()

#define in_atomic() 0
#define in_interrupt() 0
#define in_irq() 0
#define in_softirq() 0
#define in_task() 1

#endif
