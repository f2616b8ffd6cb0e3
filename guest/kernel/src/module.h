/* Loading the module. */
#ifndef KERNEL_MODULE_H
#define KERNEL_MODULE_H

/* Applies each `name=value` of a NULL-terminated list. Gives 0, or the error that refuses the module. */
int parse_args(const char *module, char **arguments);

#endif
