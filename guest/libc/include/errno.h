#ifndef _ERRNO_H
#define _ERRNO_H

#include <bits/error-numbers.h>

extern int errno;
#define errno errno

#define ENOTSUP EOPNOTSUPP

#ifdef _GNU_SOURCE
extern char *program_invocation_name, *program_invocation_short_name;
#endif

#endif
