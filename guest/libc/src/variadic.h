#ifndef VARIADIC_H
#define VARIADIC_H

#include <stdarg.h>

/* The body of a variadic function that hands its `arguments`, those after `last`, to `call`. */
#define FORWARD_ARGUMENTS(last, call)      \
	do {                               \
		va_list arguments;         \
		int result;                \
                                           \
		va_start(arguments, last); \
		result = call;             \
		va_end(arguments);         \
		return result;             \
	} while (0)

#endif
