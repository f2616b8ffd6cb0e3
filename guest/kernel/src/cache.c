/* Slab caches. The kernel keeps the slabs. Constructors are the module's code, so they are called from here. */
#include "abi.h"

#define MAX_CACHES 256
#define MAX_NAME_SIZE 64

struct kmem_cache {
	int number;
	/* 0 while the descriptor is unused. */
	unsigned int size;
	void (*constructor)(void *object);
	char name[MAX_NAME_SIZE];
};

/* Static, because Linux does not track its descriptors either. */
static struct kmem_cache caches[MAX_CACHES];

static struct kmem_cache *unused_descriptor(void)
{
	for (struct kmem_cache *cache = caches; cache < caches + MAX_CACHES; cache++)
		if (!cache->size)
			return cache;
	return NULL;
}

/* Small objects share a cache line, as many as fit in a power-of-two part of it. */
static size_t alignment(size_t size, size_t align, unsigned long flags)
{
	if (flags & SLAB_HWCACHE_ALIGN)
		align = max(align, min_t(size_t, roundup_pow_of_two(size), L1_CACHE_BYTES));
	return max_t(size_t, align, ARCH_KMALLOC_MINALIGN);
}

static unsigned int cache_flags(unsigned long flags, bool has_constructor)
{
	return (flags & SLAB_NOTRACK ? SIM_CACHE_NOTRACK : 0) |
	       (flags & SLAB_TYPESAFE_BY_RCU ? SIM_CACHE_TYPESAFE_BY_RCU : 0) |
	       (has_constructor ? SIM_CACHE_CONSTRUCTOR : 0);
}

struct kmem_cache *kmem_cache_create(const char *name, size_t size, size_t align, unsigned long flags,
				     void (*constructor)(void *object))
{
	struct kmem_cache *cache = unused_descriptor();

	/* Linux 6.1 passes these as 32 bits, which leaves the registers' upper halves undefined. */
	if (IS_ENABLED(SIM_LINUX_6_1)) {
		size = (u32)size;
		align = (u32)align;
	}
	if (cache && name && size && size <= KMALLOC_MAX_SIZE) {
		strscpy(cache->name, name, sizeof(cache->name));
		cache->constructor = constructor;
		cache->number = __sim_cache_create(cache->name, size, alignment(size, align, flags),
						   cache_flags(flags, constructor));
		if (cache->number >= 0) {
			cache->size = size;
			return cache;
		}
	}
	if (flags & SLAB_PANIC)
		panic("kmem_cache_create: cannot create %s", name);
	pr_warn("kmem_cache_create: cannot create %s\n", name);
	return NULL;
}

void kmem_cache_destroy(struct kmem_cache *cache)
{
	if (!cache)
		return;
	if (__sim_cache_destroy(cache->number)) {
		pr_err("kmem_cache_destroy %s: Slab cache still has objects\n", cache->name);
		dump_stack();
		return;
	}
	cache->size = 0;
}

static noinline void cache_init_objs(struct kmem_cache *cache)
{
	struct sim_slab slab;

	if (!__sim_cache_grow(cache->number, &slab))
		return;
	for (unsigned long i = 0; i < slab.count; i++)
		cache->constructor(slab.first + i * slab.stride);
}

void *kmem_cache_alloc(struct kmem_cache *cache, gfp_t flags)
{
	if (cache->constructor)
		cache_init_objs(cache);
	return __sim_cache_alloc(cache->number, service_flags(flags));
}

void kmem_cache_free(struct kmem_cache *cache, void *object)
{
	__sim_cache_free(cache->number, object);
}

/* All or nothing: gives `count` or 0. */
int kmem_cache_alloc_bulk(struct kmem_cache *cache, gfp_t flags, size_t count, void **objects)
{
	for (size_t i = 0; i < count; i++) {
		if (!(objects[i] = kmem_cache_alloc(cache, flags))) {
			kmem_cache_free_bulk(cache, i, objects);
			return 0;
		}
	}
	return count;
}

/* Without a cache, the objects are kmalloc's. */
void kmem_cache_free_bulk(struct kmem_cache *cache, size_t count, void **objects)
{
	for (size_t i = 0; i < count; i++) {
		if (cache)
			kmem_cache_free(cache, objects[i]);
		else
			kfree(objects[i]);
	}
}

int kmem_cache_shrink(struct kmem_cache *cache)
{
	__sim_cache_shrink(cache->number);
	return 0;
}

unsigned int kmem_cache_size(struct kmem_cache *cache)
{
	return cache->size;
}
