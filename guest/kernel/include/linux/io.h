/* Device memory. Its mappings lie outside the direct map, so kmemcheck never tracks it. */
#ifndef _LINUX_IO_H
#define _LINUX_IO_H

#include <asm/page.h>
#include <linux/err.h>
#include <linux/ioport.h>
#include <linux/string.h>

/* The machine's one device: registers that keep what is written to them. */
#define SIM_DEVICE_BASE 0x7f000000ul
#define SIM_DEVICE_SIZE 0x800000ul

void __iomem *ioremap(resource_size_t physical, unsigned long size);
void iounmap(volatile void __iomem *area);
#define ioremap_nocache ioremap
#define ioremap_cache ioremap
#define ioremap_uc ioremap
#define ioremap_wc ioremap

#define __DEFINE_MMIO(suffix, type)                                                           \
	static __always_inline type read##suffix(const volatile void __iomem *address)        \
	{                                                                                     \
		return smp_load_acquire((const volatile type *)address);                      \
	}                                                                                     \
	static __always_inline void write##suffix(type value, volatile void __iomem *address) \
	{                                                                                     \
		smp_store_release((volatile type *)address, value);                           \
	}

__DEFINE_MMIO(b, u8)
__DEFINE_MMIO(w, u16)
__DEFINE_MMIO(l, u32)
__DEFINE_MMIO(q, u64)

#define readb_relaxed readb
#define readw_relaxed readw
#define readl_relaxed readl
#define readq_relaxed readq
#define writeb_relaxed writeb
#define writew_relaxed writew
#define writel_relaxed writel
#define writeq_relaxed writeq
#define __raw_readl readl
#define __raw_writel writel

unsigned int ioread8(const void __iomem *address);
unsigned int ioread16(const void __iomem *address);
unsigned int ioread32(const void __iomem *address);
void iowrite8(u8 value, void __iomem *address);
void iowrite16(u16 value, void __iomem *address);
void iowrite32(u32 value, void __iomem *address);

void memcpy_fromio(void *to, const volatile void __iomem *from, size_t count);
void memcpy_toio(volatile void __iomem *to, const void *from, size_t count);
void memset_io(volatile void __iomem *to, int byte, size_t count);

#endif
