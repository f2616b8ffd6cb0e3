/* Loading the module. */
#ifndef KERNEL_MODULE_H
#define KERNEL_MODULE_H

/* Applies each `name=value` of a NULL-terminated list. A bad value ends the run. */
void parse_args(const char *module, char **arguments);

#endif
