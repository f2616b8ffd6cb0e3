/* Turns tokens into a string, after expanding them. */
#ifndef _LINUX_STRINGIFY_H
#define _LINUX_STRINGIFY_H

#define __stringify_expanded(...) #__VA_ARGS__
#define __stringify(...) __stringify_expanded(__VA_ARGS__)

#endif
