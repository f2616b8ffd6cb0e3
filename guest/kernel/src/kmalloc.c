/* kmalloc, and the functions that allocate a copy. Copies are made by `movs`, so they carry their shadow. */
#include "abi.h"
#include <linux/mm.h>
#include <linux/vmalloc.h>

void *__kmalloc(size_t size, gfp_t flags)
{
	return __sim_kmalloc(size, service_flags(flags));
}

void kfree(const void *object)
{
	__sim_kfree(object);
}

size_t ksize(const void *object)
{
	return __sim_ksize(object);
}

void kzfree(const void *object)
{
	memset((void *)object, 0, ksize(object));
	kfree(object);
}

void *krealloc(const void *object, size_t size, gfp_t flags)
{
	void *larger;

	if (size == 0) {
		kfree(object);
		return ZERO_SIZE_PTR;
	}
	if (ZERO_OR_NULL_PTR(object))
		return kmalloc(size, flags);
	if (__sim_resize(object, size))
		return (void *)object;
	larger = kmalloc(size, flags);
	if (larger) {
		memcpy(larger, object, ksize(object));
		kfree(object);
	}
	return larger;
}

void *kmemdup(const void *bytes, size_t count, gfp_t flags)
{
	void *copy = kmalloc(count, flags);

	return copy ? memcpy(copy, bytes, count) : NULL;
}

char *kmemdup_nul(const char *bytes, size_t count, gfp_t flags)
{
	char *copy = bytes ? kmalloc(size_add(count, 1), flags) : NULL;

	if (!copy)
		return NULL;
	copy[count] = '\0';
	return memcpy(copy, bytes, count);
}

char *kstrdup(const char *text, gfp_t flags)
{
	return text ? kmemdup(text, strlen(text) + 1, flags) : NULL;
}

char *kstrndup(const char *text, size_t limit, gfp_t flags)
{
	return text ? kmemdup_nul(text, strnlen(text, limit), flags) : NULL;
}

/* One allocation holds the array and, after it, the words. */
char **argv_split(gfp_t flags, const char *text, int *count)
{
	size_t size = strlen(text) + 1, slots = size / 2 + 1;
	char **words = kmalloc(slots * sizeof(*words) + size, flags), *rest, *word;
	int found = 0;

	if (!words)
		return NULL;
	rest = memcpy(words + slots, text, size);
	while ((word = strsep(&rest, " \t\n\v\f\r")))
		if (*word)
			words[found++] = word;
	words[found] = NULL;
	if (count)
		*count = found;
	return words;
}

void argv_free(char **words)
{
	kfree(words);
}

/* Linux shares only the kernel's own constants, never a module's. */
const char *kstrdup_const(const char *text, gfp_t flags)
{
	return kstrdup(text, flags);
}

void kfree_const(const void *text)
{
	kfree(text);
}

void *kvmalloc_node(size_t size, gfp_t flags, int node)
{
	void *memory = kmalloc(size, flags);

	return memory || size <= PAGE_SIZE ? memory : __vmalloc(size, flags, PAGE_KERNEL);
}

void kvfree(const void *memory)
{
	if (is_vmalloc_addr(memory))
		vfree(memory);
	else
		kfree(memory);
}
