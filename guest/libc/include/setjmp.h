#ifndef _SETJMP_H
#define _SETJMP_H

/* As large as glibc's, so that objects built against either header work. */
typedef struct {
	unsigned long __words[25];
} jmp_buf[1], sigjmp_buf[1];

__attribute__((__returns_twice__)) int setjmp(jmp_buf);
__attribute__((__returns_twice__)) int _setjmp(jmp_buf);
__attribute__((__returns_twice__)) int sigsetjmp(sigjmp_buf, int);
__attribute__((__noreturn__)) void longjmp(jmp_buf, int);
__attribute__((__noreturn__)) void _longjmp(jmp_buf, int);
__attribute__((__noreturn__)) void siglongjmp(sigjmp_buf, int);
#define setjmp setjmp

#endif
