/* Multiplicative hashing, with Linux's multipliers so that keys land in the same buckets. */
#ifndef _LINUX_HASH_H
#define _LINUX_HASH_H

#include <linux/types.h>

#define GOLDEN_RATIO_32 0x61c88647U
#define GOLDEN_RATIO_64 0x61c8864680b583ebULL

static __always_inline u32 hash_32(u32 key, unsigned int bits) { return key * GOLDEN_RATIO_32 >> (32 - bits); }
static __always_inline u32 hash_64(u64 key, unsigned int bits) { return key * GOLDEN_RATIO_64 >> (64 - bits); }
#define hash_long(key, bits) hash_64(key, bits)
#define hash_ptr(pointer, bits) hash_64((unsigned long)(pointer), bits)

#endif
