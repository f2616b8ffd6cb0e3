/* A module's entry points. */
#ifndef _LINUX_INIT_H
#define _LINUX_INIT_H

#include <linux/types.h>

#define __init __section(.init.text) __cold
#define __exit __section(.exit.text) __cold __used
#define __initdata
#define __initconst
#define __exitdata
#define __ref
#define __refdata
#define __exit_p(function) function

typedef int (*initcall_t)(void);
typedef void (*exitcall_t)(void);

int init_module(void);
void cleanup_module(void);

#define module_init(function) int init_module(void) __cold __attribute__((__alias__(#function)));
#define module_exit(function) void cleanup_module(void) __cold __attribute__((__alias__(#function)));

/* Levels order built-in code only. In a module each is the init function. */
#define early_initcall(function) module_init(function)
#define core_initcall(function) module_init(function)
#define postcore_initcall(function) module_init(function)
#define arch_initcall(function) module_init(function)
#define subsys_initcall(function) module_init(function)
#define fs_initcall(function) module_init(function)
#define device_initcall(function) module_init(function)
#define late_initcall(function) module_init(function)
#define __initcall(function) module_init(function)

#endif
