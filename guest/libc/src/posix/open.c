/*
 * The only files are the standard streams, under their names in /dev. So a program that wants a path for its input
 * can be given /dev/stdin. Opening one gives the standard stream itself, which stays open until its last close.
 */
#include "../alias.h"
#include "../stdio/input-file.h"
#include "../stdio/stream.h"
#include <fcntl.h>
#include <string.h>

/* The descriptor, or -1 with errno set as on a read-only root that is otherwise empty. */
static int look_up(const char *path, bool creates)
{
	static const char *const names[] = { "/dev/stdin", "/dev/stdout", "/dev/stderr" };

	for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
		if (!strcmp(path, names[descriptor]))
			return __stream_of(descriptor) ? descriptor : -1;
	errno = creates ? EROFS : ENOENT;
	return -1;
}

int open(const char *path, int flags, ...)
{
	int descriptor = look_up(path, flags & O_CREAT);

	if (descriptor < 0)
		return -1;
	if ((flags & O_ACCMODE) != (descriptor == STDIN_FILENO ? O_RDONLY : O_WRONLY)) {
		errno = EACCES;
		return -1;
	}
	__stream_of(descriptor)->extra_opens++;
	if (descriptor == STDIN_FILENO)
		rewind(stdin);
	return descriptor;
}
ALIAS(open64, open);

int creat(const char *path, mode_t mode)
{
	return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

FILE *fopen(const char *path, const char *mode)
{
	int descriptor = open(path, *mode == 'r' ? O_RDONLY : O_WRONLY | O_CREAT);

	return descriptor < 0 ? NULL : __stream_of(descriptor);
}
ALIAS(fopen64, fopen);

/* A stream cannot be redirected. It stays open even so, which lets a program go on with its standard input. */
FILE *freopen(const char *path, const char *mode, FILE *stream)
{
	int descriptor = path ? look_up(path, *mode != 'r') : stream->descriptor;

	if (descriptor == stream->descriptor)
		return stream;
	if (descriptor >= 0)
		errno = EINVAL;
	return NULL;
}

int access(const char *path, int mode)
{
	int descriptor = look_up(path, false);

	if (descriptor < 0)
		return -1;
	if (mode & ~(descriptor == STDIN_FILENO ? R_OK : W_OK)) {
		errno = EACCES;
		return -1;
	}
	return 0;
}

int fstat(int descriptor, struct stat *status)
{
	if (!__stream_of(descriptor))
		return -1;
	memset(status, 0, sizeof(*status));
	status->st_mode = descriptor == STDIN_FILENO ? S_IFREG | S_IRUSR : S_IFIFO | S_IWUSR;
	status->st_size = descriptor == STDIN_FILENO ? __input_size() : 0;
	status->st_nlink = 1;
	status->st_blksize = getpagesize();
	return 0;
}

int stat(const char *path, struct stat *status)
{
	int descriptor = look_up(path, false);

	return descriptor < 0 ? -1 : fstat(descriptor, status);
}
ALIAS(lstat, stat);
