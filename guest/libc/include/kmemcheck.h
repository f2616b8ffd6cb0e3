/* Lets ordinary C talk to kmemcheck, as a module does through its kernel header and the sysctl. */
#ifndef _KMEMCHECK_H
#define _KMEMCHECK_H

#include <stddef.h>

#define KMEMCHECK_DISABLED 0
#define KMEMCHECK_ENABLED 1
#define KMEMCHECK_ONESHOT 2

/* Memory from slabs that were made while the mode was 0 stays untracked. */
int kmemcheck_get_mode(void);
void kmemcheck_set_mode(int __mode);

/* These pass over untracked memory. The last two let an allocator of your own describe its blocks. */
void kmemcheck_mark_initialized(const void *__first, size_t __size);
void kmemcheck_mark_uninitialized(const void *__first, size_t __size);
void kmemcheck_mark_freed(const void *__first, size_t __size);

/* Whether every byte is initialized. Asking raises no report. */
int kmemcheck_is_obj_initialized(const void *__first, size_t __size);

/* Setting one bit-field reads its neighbours. Put these two around them, and annotate after each allocation. */
#define kmemcheck_bitfield_begin(name) int name##_begin[0]
#define kmemcheck_bitfield_end(name) int name##_end[0]
#define kmemcheck_annotate_bitfield(pointer, name)                                                                   \
	do {                                                                                                         \
		if (pointer)                                                                                         \
			kmemcheck_mark_initialized((pointer)->name##_begin,                                          \
						   (char *)(pointer)->name##_end - (char *)(pointer)->name##_begin); \
	} while (0)

#define kmemcheck_annotate_variable(variable) kmemcheck_mark_initialized(&(variable), sizeof(variable))

#endif
