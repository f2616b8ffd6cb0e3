/* The interrupt flag. While it is clear, kmemcheck's tasklet cannot print reports. */
#ifndef _LINUX_IRQFLAGS_H
#define _LINUX_IRQFLAGS_H

#include <linux/types.h>

#define X86_EFLAGS_IF 0x200UL

static __always_inline unsigned long arch_local_save_flags(void)
{
	unsigned long flags;

	__asm__ __volatile__("pushfq; popq %0" : "=r"(flags) : : "memory");
	return flags;
}

static __always_inline void local_irq_restore(unsigned long flags)
{
	__asm__ __volatile__("pushq %0; popfq" : : "r"(flags) : "cc", "memory");
}

static __always_inline void local_irq_disable(void) { __asm__ __volatile__("cli" : : : "memory"); }
static __always_inline void local_irq_enable(void) { __asm__ __volatile__("sti" : : : "memory"); }

#define local_save_flags(flags) ((void)((flags) = arch_local_save_flags()))
#define local_irq_save(flags) (local_save_flags(flags), local_irq_disable())
#define irqs_disabled_flags(flags) (!((flags) & X86_EFLAGS_IF))
#define irqs_disabled() irqs_disabled_flags(arch_local_save_flags())

#define raw_local_irq_disable local_irq_disable
#define raw_local_irq_enable local_irq_enable
#define raw_local_irq_save local_irq_save
#define raw_local_irq_restore local_irq_restore

#endif
