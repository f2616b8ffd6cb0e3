/* What a program can ask about the machine, and its anonymous mappings. */
#include <errno.h>
#include <services.h>
#include <sys/mman.h>
#include <unistd.h>

/* The only process is the first, and root runs it. */
pid_t getpid(void)
{
	return 1;
}

uid_t getuid(void)
{
	return 0;
}

int getpagesize(void)
{
	return 4096;
}

long sysconf(int name)
{
	switch (name) {
	case _SC_PAGESIZE:
		return getpagesize();
	case _SC_CLK_TCK:
		return 100;
	case _SC_NPROCESSORS_CONF:
	case _SC_NPROCESSORS_ONLN:
		return 1;
	default:
		errno = EINVAL;
		return -1;
	}
}

void *mmap(void *hint, size_t size, int protection, int flags, int descriptor, off_t offset)
{
	void *first;

	(void)hint, (void)descriptor, (void)offset;
	if (!size || flags & MAP_FIXED || !(flags & MAP_ANONYMOUS)) {
		errno = flags & MAP_ANONYMOUS ? EINVAL : EBADF;
		return MAP_FAILED;
	}
	first = __sim_mmap(size, protection & (PROT_READ | PROT_WRITE));
	if (!first)
		errno = ENOMEM;
	return first ? first : MAP_FAILED;
}

int munmap(void *first, size_t size)
{
	if (!__sim_munmap(first, size))
		return 0;
	errno = EINVAL;
	return -1;
}
