/*
 * The machine has no file system and runs one process. These routines fail as they would on Linux with an empty,
 * read-only root, so that a program links and takes its own error path.
 */
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include "../stdio/stream.h"
#include <stdlib.h>
#include <sys/stat.h>

#define FAILS(declaration, reason, result) \
	declaration                        \
	{                                  \
		errno = reason;            \
		return result;             \
	}

FAILS(FILE *tmpfile(void), EROFS, NULL)
FAILS(char *tmpnam(char *path), EROFS, NULL)
FAILS(int mkstemp(char *pattern), EROFS, -1)
FAILS(int mkdir(const char *path, mode_t mode), EROFS, -1)

FAILS(int remove(const char *path), ENOENT, -1)
FAILS(int unlink(const char *path), ENOENT, -1)
FAILS(int rmdir(const char *path), ENOENT, -1)
FAILS(int chdir(const char *path), ENOENT, -1)
FAILS(int rename(const char *from, const char *to), ENOENT, -1)
FAILS(char *realpath(const char *path, char *resolved), ENOENT, NULL)
FAILS(char *getcwd(char *path, size_t size), ENOENT, NULL)

FAILS(int fsync(int descriptor), __stream_of(descriptor) ? EINVAL : EBADF, -1)
FAILS(int isatty(int descriptor), __stream_of(descriptor) ? ENOTTY : EBADF, 0)

/* system(NULL) asks whether there is a shell. */
FAILS(int system(const char *command), ENOSYS, command ? -1 : 0)
FAILS(FILE *popen(const char *command, const char *mode), ENOSYS, NULL)
FAILS(int pclose(FILE *stream), ECHILD, -1)
