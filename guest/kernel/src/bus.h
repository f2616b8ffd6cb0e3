#ifndef BUS_H
#define BUS_H

#include <linux/types.h>

/*
 * Where a range of physical addresses really lies. A driver brings its own hardware's addresses, so any that cannot be
 * RAM get a window onto the machine's one device, for the rest of the run. If there is no room, the range stays put.
 */
phys_addr_t route_to_device(phys_addr_t first, unsigned long size);

#endif
