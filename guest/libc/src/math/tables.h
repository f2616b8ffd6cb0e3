/* Constants, each as the nearest double and the nearest double to the rest. */
#ifndef TABLES_H
#define TABLES_H

#include "pair.h"
#include <stdint.h>

#define PI ((struct pair){ 0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53 })
#define HALF_PI ((struct pair){ 0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54 })
#define LN2 ((struct pair){ 0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56 })
#define LN10 ((struct pair){ 0x1.26bb1bbb55516p+1, -0x1.f48ad494ea3e9p-53 })
#define LOG2_E ((struct pair){ 0x1.71547652b82fep+0, 0x1.777d0ffda0d24p-56 })
#define LOG10_E ((struct pair){ 0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57 })
#define LN_PI ((struct pair){ 0x1.250d048e7a1bdp+0, 0x1.7abf2ad8d5088p-57 })
#define HALF_LN_2PI ((struct pair){ 0x1.d67f1c864beb5p-1, -0x1.65b5a1b7ff5dfp-55 })
#define INVERSE_SQRT_PI ((struct pair){ 0x1.20dd750429b6dp-1, 0x1.1ae3a914fed80p-57 })

/* ln 2 again, with a head so short that its product with any exponent is exact. */
#define LN2_HEAD 0x1.62e42fef80000p-1
#define LN2_TAIL 0x1.1cf79abc9e3b4p-36

/* 2^(i / 32) */
#define EXP_STEPS 32
extern const struct pair __exp_table[EXP_STEPS];

/* ln((24 + i) / 32), from 0.75 to 1.5 */
#define LOG_STEPS 32
#define LOG_FIRST_STEP 24
extern const struct pair __log_table[];

/* sin(i / 32) and cos(i / 32), up to pi / 4 */
#define SINE_STEPS 32
extern const struct sine_cosine {
	struct pair sine, cosine;
} __sine_table[];

/* atan(i / 16), up to 1 */
#define ATAN_STEPS 16
extern const struct pair __atan_table[];

/* The bits of 2 / pi. The binary point follows the first word. */
extern const uint64_t __two_over_pi[];

#endif
