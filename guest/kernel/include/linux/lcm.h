#include <linux/gcd.h>
