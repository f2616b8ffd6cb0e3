/* Mutexes for the only thread. They keep their state, so that kmemcheck sees one that is unset or freed. */
#include <errno.h>
#include <pthread.h>
#include <services.h>

pthread_t pthread_self(void)
{
	return 1;
}

int pthread_equal(pthread_t a, pthread_t b)
{
	return a == b;
}

int pthread_once(pthread_once_t *done, void (*initialize)(void))
{
	if (!*done) {
		*done = 1;
		initialize();
	}
	return 0;
}

int pthread_mutexattr_init(pthread_mutexattr_t *attributes)
{
	return pthread_mutexattr_settype(attributes, PTHREAD_MUTEX_DEFAULT);
}

int pthread_mutexattr_settype(pthread_mutexattr_t *attributes, int type)
{
	if (type < PTHREAD_MUTEX_NORMAL || type > PTHREAD_MUTEX_ERRORCHECK)
		return EINVAL;
	attributes->__type = type;
	return 0;
}

int pthread_mutexattr_destroy(pthread_mutexattr_t *attributes)
{
	(void)attributes;
	return 0;
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
	*mutex = (pthread_mutex_t){ .__type = attributes ? attributes->__type : PTHREAD_MUTEX_DEFAULT };
	return 0;
}

int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
	if (mutex->__depth && mutex->__type != PTHREAD_MUTEX_RECURSIVE)
		return EBUSY;
	mutex->__depth++;
	return 0;
}

int pthread_mutex_lock(pthread_mutex_t *mutex)
{
	if (!pthread_mutex_trylock(mutex))
		return 0;
	if (mutex->__type == PTHREAD_MUTEX_ERRORCHECK)
		return EDEADLK;
	__sim_panic("deadlock: the only thread waits for a mutex that it holds");
}

int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
	if (!mutex->__depth)
		return EPERM;
	mutex->__depth--;
	return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
	return mutex->__depth ? EBUSY : 0;
}
