/* Classes of characters. */
#ifndef _LINUX_CTYPE_H
#define _LINUX_CTYPE_H

#include <linux/types.h>

static __always_inline bool __is_between(unsigned char c, int first, int last) { return c >= first && c <= last; }

#define isascii(c) __is_between(c, 0, 0x7f)
#define isdigit(c) __is_between(c, '0', '9')
#define isodigit(c) __is_between(c, '0', '7')
#define islower(c) __is_between(c, 'a', 'z')
#define isupper(c) __is_between(c, 'A', 'Z')
#define isalpha(c) islower((c) | 0x20)
#define isgraph(c) __is_between(c, '!', '~')
#define isprint(c) __is_between(c, ' ', '~')

static __always_inline bool __isalnum(unsigned char c) { return isalpha(c) || isdigit(c); }
static __always_inline bool __iscntrl(unsigned char c) { return c < ' ' || c == 0x7f; }
static __always_inline bool __ispunct(unsigned char c) { return isgraph(c) && !__isalnum(c); }
static __always_inline bool __isspace(unsigned char c) { return c == ' ' || __is_between(c, '\t', '\r'); }
static __always_inline bool __isxdigit(unsigned char c) { return isdigit(c) || __is_between(c | 0x20, 'a', 'f'); }
static __always_inline unsigned char __tolower(unsigned char c) { return isupper(c) ? c | 0x20 : c; }
static __always_inline unsigned char __toupper(unsigned char c) { return islower(c) ? c & ~0x20 : c; }

/* Macros, because the compiler knows these names as functions of other types. */
#define isalnum(c) __isalnum(c)
#define iscntrl(c) __iscntrl(c)
#define ispunct(c) __ispunct(c)
#define isspace(c) __isspace(c)
#define isxdigit(c) __isxdigit(c)
#define tolower(c) __tolower(c)
#define toupper(c) __toupper(c)
#define toascii(c) ((c) & 0x7f)

#endif
