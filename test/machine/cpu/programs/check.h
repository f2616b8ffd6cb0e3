/* What the three programs share: seeded operands, and a checksum for each part. They need no header of a C library. */
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long u64;
typedef signed char i8;
typedef short i16;
typedef int i32;
typedef long i64;

int printf(const char *format, ...);
void *malloc(u64 size);

#define NOINLINE __attribute__((noinline))
#define ROUNDS 40

static volatile u64 seed = 1;
static u64 checksum;

/* Values of every length and of both signs. */
static NOINLINE u64 operand(void)
{
	u64 x = seed = seed * 6364136223846793005 + 1442695040888963407;

	return (u64)((i64)(x ^ x << 29) >> (x >> 58));
}

static NOINLINE void note(u64 value)
{
	checksum = ((checksum << 7 | checksum >> 57) ^ value) * 0x100000001b3;
}

static NOINLINE void note_bytes(const void *bytes, u64 size)
{
	for (u64 i = 0; i < size; i++)
		note(((const u8 *)bytes)[i]);
}

#define RUN(part, rounds)                                  \
	do {                                               \
		checksum = 0;                              \
		for (int round = 0; round < rounds; round++) \
			part();                            \
		printf(#part " %016lx\n", checksum);       \
	} while (0)
