/* Claims on physical addresses and I/O ports, which /proc/iomem and /proc/ioports list. */
#ifndef _LINUX_IOPORT_H
#define _LINUX_IOPORT_H

#include <linux/types.h>

#define IORESOURCE_IO 0x100
#define IORESOURCE_MEM 0x200
#define IORESOURCE_BUSY 0x80000000

struct resource {
	resource_size_t start, end;
	const char *name;
	unsigned long flags, desc;
	struct resource *parent, *sibling, *child;
};

extern struct resource iomem_resource, ioport_resource;

static __always_inline resource_size_t resource_size(const struct resource *resource)
{
	return resource->end - resource->start + 1;
}

/* NULL if any of the range is taken. */
struct resource *__request_region(struct resource *space, resource_size_t start, resource_size_t size, const char *name,
				  int flags);
void __release_region(struct resource *space, resource_size_t start, resource_size_t size);

#define request_mem_region(start, size, name) __request_region(&iomem_resource, start, size, name, 0)
#define release_mem_region(start, size) __release_region(&iomem_resource, start, size)
#define request_region(start, size, name) __request_region(&ioport_resource, start, size, name, 0)
#define release_region(start, size) __release_region(&ioport_resource, start, size)

#endif
