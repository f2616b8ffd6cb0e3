/* The annotations of linux/kmemcheck.h. */
#include <linux/kmemcheck.h>
#include <services.h>

void kmemcheck_mark_unallocated(void *first, unsigned int size)
{
	__sim_mark_shadow(first, size, SIM_UNALLOCATED);
}

void kmemcheck_mark_uninitialized(void *first, unsigned int size)
{
	__sim_mark_shadow(first, size, SIM_UNINITIALIZED);
}

void kmemcheck_mark_initialized(void *first, unsigned int size)
{
	__sim_mark_shadow(first, size, SIM_INITIALIZED);
}

void kmemcheck_mark_freed(void *first, unsigned int size)
{
	__sim_mark_shadow(first, size, SIM_FREED);
}

bool kmemcheck_is_obj_initialized(unsigned long address, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (__sim_shadow_of((void *)(address + i)) != SIM_INITIALIZED)
			return false;
	return true;
}

int kmemcheck_get_mode(void)
{
	return __sim_get_mode();
}

void kmemcheck_set_mode(int mode)
{
	__sim_set_mode(mode);
}
