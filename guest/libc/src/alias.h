#ifndef ALIAS_H
#define ALIAS_H

/* Gives a function of this file a second name. The two types need only agree in their registers. */
#define ALIAS(name, target) __asm__(".globl " #name "\n.type " #name ", @function\n.set " #name ", " #target)

/* glibc's headers make objects call some functions by these names, which tell the C standard that they follow. */
#define ALIAS_C99(name) ALIAS(__isoc99_##name, name)
#define ALIAS_C23(name) ALIAS(__isoc23_##name, name)

#endif
