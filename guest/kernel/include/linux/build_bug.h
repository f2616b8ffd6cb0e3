/* Checks made at compile time. */
#ifndef _LINUX_BUILD_BUG_H
#define _LINUX_BUILD_BUG_H

#include <linux/compiler.h>

#define __static_assert(condition, message, ...) _Static_assert(condition, message)
#define static_assert(condition, ...) __static_assert(condition, ##__VA_ARGS__, #condition)

/* The condition may be one that only the optimiser can decide, so it cannot be a _Static_assert. */
#define BUILD_BUG_ON_MSG(condition, message) ((void)sizeof(char[(condition) ? -1 : 1]))
#define BUILD_BUG_ON(condition) BUILD_BUG_ON_MSG(condition, #condition)
#define BUILD_BUG_ON_NOT_POWER_OF_2(n) BUILD_BUG_ON((n) == 0 || ((n) & ((n) - 1)))
#define BUILD_BUG_ON_ZERO(condition) (0 * sizeof(char[(condition) ? -1 : 1]))

#endif
