/* Device memory, the fixmap, and claims on addresses and ports. */
#include "bus.h"
#include <asm/fixmap.h>
#include <linux/io.h>
#include <services.h>

#define MAX_REGIONS 256
#define MAX_NAME_SIZE 64

static_assert(FIXADDR_TOP == SIM_FIXMAP_TOP && __end_of_fixed_addresses == SIM_FIXMAP_SLOTS);

void __iomem *ioremap(resource_size_t physical, unsigned long size)
{
	return __sim_ioremap(route_to_device(physical, size), size);
}

void iounmap(volatile void __iomem *area)
{
	if (area)
		__sim_iounmap(area);
}

#define DEFINE_IO_ACCESS(bits, suffix)                           \
	unsigned int ioread##bits(const void __iomem *address)   \
	{                                                        \
		return read##suffix(address);                    \
	}                                                        \
	void iowrite##bits(u##bits value, void __iomem *address) \
	{                                                        \
		write##suffix(value, address);                   \
	}

DEFINE_IO_ACCESS(8, b)
DEFINE_IO_ACCESS(16, w)
DEFINE_IO_ACCESS(32, l)

void memcpy_fromio(void *to, const volatile void __iomem *from, size_t count)
{
	memcpy(to, (const void *)from, count);
}

void memcpy_toio(volatile void __iomem *to, const void *from, size_t count)
{
	memcpy((void *)to, from, count);
}

void memset_io(volatile void __iomem *to, int byte, size_t count)
{
	memset((void *)to, byte, count);
}

void __set_fixmap(unsigned int slot, phys_addr_t physical, pgprot_t protection)
{
	if (protection.pgprot)
		__sim_set_fixmap(slot, route_to_device(physical & PAGE_MASK, PAGE_SIZE));
	else
		__sim_clear_fixmap(slot);
}

struct resource iomem_resource = { .end = U64_MAX, .name = "PCI mem", .flags = IORESOURCE_MEM };
struct resource ioport_resource = { .end = U16_MAX, .name = "PCI IO", .flags = IORESOURCE_IO };

/* The kernel keeps the claims. These are the descriptors that the module is handed. An unused one has no parent. */
static struct resource regions[MAX_REGIONS];

static int space_number(const struct resource *space)
{
	return space->flags & IORESOURCE_IO ? SIM_IOPORTS : SIM_IOMEM;
}

static struct resource *find_region(const struct resource *space, resource_size_t start)
{
	for (struct resource *region = regions; region < regions + MAX_REGIONS; region++)
		if (region->parent == space && region->start == start)
			return region;
	return NULL;
}

struct resource *__request_region(struct resource *space, resource_size_t start, resource_size_t size, const char *name,
				  int flags)
{
	struct resource *region = find_region(NULL, 0);
	resource_size_t end = start + size - 1;
	char untracked_name[MAX_NAME_SIZE];

	if (!region || !size || end < start || end > space->end)
		return NULL;
	strscpy(untracked_name, name ? name : "", sizeof(untracked_name));
	if (!__sim_request_region(space_number(space), start, size, untracked_name))
		return NULL;
	*region = (struct resource){ start, end, name, space->flags | IORESOURCE_BUSY | flags, .parent = space };
	return region;
}

void __release_region(struct resource *space, resource_size_t start, resource_size_t size)
{
	struct resource *region = find_region(space, start);

	if (region && __sim_release_region(space_number(space), start, size))
		*region = (struct resource){};
	else
		pr_warn("Trying to free nonexistent resource <%016llx-%016llx>\n", start, start + size - 1);
}
