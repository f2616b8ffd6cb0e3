#include <kmemcheck.h>
#include <services.h>

int kmemcheck_get_mode(void)
{
	return __sim_get_mode();
}

void kmemcheck_set_mode(int mode)
{
	__sim_set_mode(mode);
}

void kmemcheck_mark_initialized(const void *first, size_t size)
{
	__sim_mark_shadow(first, size, SIM_INITIALIZED);
}

void kmemcheck_mark_uninitialized(const void *first, size_t size)
{
	__sim_mark_shadow(first, size, SIM_UNINITIALIZED);
}

void kmemcheck_mark_freed(const void *first, size_t size)
{
	__sim_mark_shadow(first, size, SIM_FREED);
}

int kmemcheck_is_obj_initialized(const void *first, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (__sim_shadow_of((const char *)first + i) != SIM_INITIALIZED)
			return 0;
	return 1;
}
