#ifndef ALIAS_H
#define ALIAS_H

/* Gives a function of this file a second name. The types need only agree in their registers, as long and long long do. */
#define ALIAS(name, target) __asm__(".globl " #name "\n.type " #name ", @function\n.set " #name ", " #target)

#endif
