/* Stopping the machine from the runtime. */
#ifndef KERNEL_OOPS_H
#define KERNEL_OOPS_H

#include <linux/compiler.h>

/* Ends the run in an oops with this first line. */
__printf(1, 2) __noreturn void oops(const char *format, ...);

#endif
