/*
 * The runtime is compiled twice: for modules that use our headers, and with SIM_LINUX_6_1 for those that kbuild
 * compiled against Linux 6.1's. This file gives the flags that matter the values that those modules pass.
 */
#ifndef KERNEL_ABI_H
#define KERNEL_ABI_H

#include <linux/slab.h>
#include <services.h>

#ifdef SIM_LINUX_6_1
#undef __GFP_ZERO
#undef __GFP_NOTRACK
#undef SLAB_NOTRACK
#define __GFP_ZERO 0x100u
/* These left Linux with kmemcheck, and their bits mean other things now. */
#define __GFP_NOTRACK 0u
#define SLAB_NOTRACK 0u
#endif

static __always_inline unsigned int service_flags(gfp_t flags)
{
	return (flags & __GFP_ZERO ? SIM_ZERO : 0) | (flags & __GFP_NOTRACK ? SIM_NOTRACK : 0);
}

#endif
