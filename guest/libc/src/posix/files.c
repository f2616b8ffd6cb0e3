/*
 * The machine has no file system and runs one process. These routines fail as they would on Linux with an empty,
 * read-only root and pipes for the standard streams, so that a program links and takes its own error path.
 */
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include "../alias.h"
#include "../stdio/stream.h"
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#define FAILS(declaration, reason, result) \
	declaration                        \
	{                                  \
		errno = reason;            \
		return result;             \
	}

FAILS(FILE *fopen(const char *path, const char *mode), *mode == 'r' ? ENOENT : EROFS, NULL)
FAILS(FILE *freopen(const char *path, const char *mode, FILE *stream), *mode == 'r' ? ENOENT : EROFS, NULL)
FAILS(int open(const char *path, int flags, ...), flags & O_CREAT ? EROFS : ENOENT, -1)
ALIAS(fopen64, fopen);
ALIAS(open64, open);

FAILS(FILE *tmpfile(void), EROFS, NULL)
FAILS(char *tmpnam(char *path), EROFS, NULL)
FAILS(int mkstemp(char *pattern), EROFS, -1)
FAILS(int creat(const char *path, mode_t mode), EROFS, -1)
FAILS(int mkdir(const char *path, mode_t mode), EROFS, -1)

FAILS(int remove(const char *path), ENOENT, -1)
FAILS(int unlink(const char *path), ENOENT, -1)
FAILS(int rmdir(const char *path), ENOENT, -1)
FAILS(int chdir(const char *path), ENOENT, -1)
FAILS(int rename(const char *from, const char *to), ENOENT, -1)
FAILS(int access(const char *path, int mode), ENOENT, -1)
FAILS(int stat(const char *path, struct stat *status), ENOENT, -1)
FAILS(int lstat(const char *path, struct stat *status), ENOENT, -1)
FAILS(char *realpath(const char *path, char *resolved), ENOENT, NULL)
FAILS(char *getcwd(char *path, size_t size), ENOENT, NULL)

FAILS(off_t lseek(int descriptor, off_t offset, int origin), __stream_of(descriptor) ? ESPIPE : EBADF, -1)
FAILS(int fsync(int descriptor), __stream_of(descriptor) ? EINVAL : EBADF, -1)
FAILS(int isatty(int descriptor), __stream_of(descriptor) ? ENOTTY : EBADF, 0)
FAILS(int fseek(FILE *stream, long offset, int origin), ESPIPE, -1)
FAILS(long ftell(FILE *stream), ESPIPE, -1)
FAILS(int fgetpos(FILE *stream, fpos_t *position), ESPIPE, -1)
FAILS(int fsetpos(FILE *stream, const fpos_t *position), ESPIPE, -1)
ALIAS(fseeko, fseek);
ALIAS(ftello, ftell);

/* system(NULL) asks whether there is a shell. */
FAILS(int system(const char *command), ENOSYS, command ? -1 : 0)
FAILS(FILE *popen(const char *command, const char *mode), ENOSYS, NULL)
FAILS(int pclose(FILE *stream), ECHILD, -1)

void rewind(FILE *stream)
{
	fseek(stream, 0, SEEK_SET);
	clearerr(stream);
}

int fstat(int descriptor, struct stat *status)
{
	if (!__stream_of(descriptor))
		return -1;
	memset(status, 0, sizeof(*status));
	status->st_mode = S_IFIFO | S_IRUSR | S_IWUSR;
	status->st_nlink = 1;
	status->st_blksize = getpagesize();
	return 0;
}
