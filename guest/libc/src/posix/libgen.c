#include <libgen.h>
#include <stdbool.h>
#include <string.h>

/* Shortens a path's length past the slashes that end it, or else past the name that ends it. */
static size_t without_last(const char *path, size_t length, bool slashes)
{
	while (length && (path[length - 1] == '/') == slashes)
		length--;
	return length;
}

char *basename(char *path)
{
	size_t length;

	if (!path || !*path)
		return ".";
	length = without_last(path, strlen(path), true);
	if (!length)
		return "/";
	if (path[length])
		path[length] = '\0';
	return path + without_last(path, length, false);
}

char *dirname(char *path)
{
	size_t length;

	if (!path)
		return ".";
	length = without_last(path, without_last(path, without_last(path, strlen(path), true), false), true);
	if (!length)
		return *path == '/' ? "/" : ".";
	path[length] = '\0';
	return path;
}
