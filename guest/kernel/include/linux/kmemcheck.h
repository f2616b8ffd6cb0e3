/* Telling kmemcheck what it cannot see for itself. Bytes that are not tracked are passed over. */
#ifndef _LINUX_KMEMCHECK_H
#define _LINUX_KMEMCHECK_H

#include <asm/page.h>

void kmemcheck_mark_unallocated(void *first, unsigned int size);
void kmemcheck_mark_uninitialized(void *first, unsigned int size);
void kmemcheck_mark_initialized(void *first, unsigned int size);
void kmemcheck_mark_freed(void *first, unsigned int size);

#define kmemcheck_mark_unallocated_pages(page, count) \
	kmemcheck_mark_unallocated(page_to_virt(page), (count) * PAGE_SIZE)
#define kmemcheck_mark_uninitialized_pages(page, count) \
	kmemcheck_mark_uninitialized(page_to_virt(page), (count) * PAGE_SIZE)
#define kmemcheck_mark_initialized_pages(page, count) \
	kmemcheck_mark_initialized(page_to_virt(page), (count) * PAGE_SIZE)

/* Whether every byte is initialized. Asking reports nothing and marks nothing. */
bool kmemcheck_is_obj_initialized(unsigned long address, size_t size);

/* Reading and writing /proc/sys/kernel/kmemcheck: 0 is disabled, 1 enabled, 2 one-shot. */
int kmemcheck_get_mode(void);
void kmemcheck_set_mode(int mode);
#define kmemcheck_enabled kmemcheck_get_mode()

/* Empty members that bracket a struct's bit fields, which have no address of their own. */
#define kmemcheck_bitfield_begin(name) int name##_begin[0];
#define kmemcheck_bitfield_end(name) int name##_end[0];

#define kmemcheck_annotate_bitfield(object, name)                                                                  \
	do {                                                                                                       \
		__auto_type __object = (object);                                                                   \
		if (__object)                                                                                      \
			kmemcheck_mark_initialized(__object->name##_begin,                                         \
						   (char *)__object->name##_end - (char *)__object->name##_begin); \
	} while (0)

#define kmemcheck_annotate_variable(variable) kmemcheck_mark_initialized(&(variable), sizeof(variable))

#endif
