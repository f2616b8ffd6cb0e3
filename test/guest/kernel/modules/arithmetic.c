/* Atomics, bits and the macros of linux/kernel.h. */
#include "check.h"
#include <asm/unaligned.h>
#include <linux/atomic.h>
#include <linux/bitmap.h>
#include <linux/gcd.h>
#include <linux/kref.h>
#include <linux/log2.h>

static bool released;

static void release(struct kref *kref)
{
	released = true;
}

static void check_atomics(void)
{
	atomic64_t wide = ATOMIC64_INIT(1LL << 40);
	atomic_t count = ATOMIC_INIT(1);
	int expected = 5;
	struct kref kref;
	u8 byte = 3;

	atomic_inc(&count);
	atomic_add(10, &count);
	CHECK(atomic_sub_return(2, &count) == 10 && atomic_fetch_add(1, &count) == 10);
	CHECK(atomic_dec_return(&count) == 10);
	CHECK(atomic_cmpxchg(&count, 9, 0) == 10 && atomic_xchg(&count, 6) == 10);
	CHECK(!atomic_try_cmpxchg(&count, &expected, 0) && expected == 6);
	CHECK(atomic_fetch_or(1, &count) == 6 && atomic_fetch_andnot(2, &count) == 7 && atomic_read(&count) == 5);
	CHECK(!atomic_add_unless(&count, 1, 5) && atomic_sub_and_test(5, &count) && !atomic_inc_not_zero(&count));
	CHECK(atomic_dec_if_positive(&count) == -1 && atomic_add_negative(-1, &count) && atomic_inc_and_test(&count));
	atomic64_add(1LL << 40, &wide);
	CHECK(atomic64_inc_return(&wide) == (1LL << 41) + 1);
	CHECK(xchg(&byte, 200) == 3 && cmpxchg(&byte, 200, 1) == 200 && byte == 1);

	kref_init(&kref);
	kref_get(&kref);
	CHECK(!kref_put(&kref, release) && !released && kref_put(&kref, release) && released);
}

static void check_bits(void)
{
	DECLARE_BITMAP(map, 130);
	DECLARE_BITMAP(other, 130);
	int size = OPAQUE(130), bit, sum = 0;

	bitmap_zero(map, size);
	set_bit(9, map);
	set_bit(OPAQUE(100), map);
	__set_bit(129, map);
	change_bit(3, map);
	CHECK(map[0] == 0x208 && test_bit(OPAQUE(100), map) && test_bit(129, map) && !test_bit(99, map));
	CHECK(test_and_clear_bit(3, map) && !test_and_set_bit(OPAQUE(64), map));
	clear_bit(9, map);
	for_each_set_bit(bit, map, size)
		sum += bit;
	CHECK(sum == 64 + 100 + 129 && find_last_bit(map, size - 1) == 100);
	CHECK(find_next_zero_bit(map, size, 129) == size);
	bitmap_fill(other, size);
	bitmap_clear(other, OPAQUE(60), 10);
	CHECK(bitmap_weight(other, size) == 120 && find_first_zero_bit(other, size) == 60);
	CHECK(bitmap_find_next_zero_area(other, size, 0, 4, 7) == 64);
	CHECK(bitmap_find_next_zero_area(other, size, 0, 11, 0) > size);
	CHECK(!bitmap_subset(map, other, size) && bitmap_and(map, map, other, size) && bitmap_weight(map, size) == 2);
	CHECK(hweight32(OPAQUE(0xf0f1)) == 9 && hweight64(OPAQUE(~0UL)) == 64);
	CHECK(ffs(OPAQUE(8)) == 4 && fls(OPAQUE(0)) == 0 && fls64(OPAQUE(BIT(40))) == 41 && ffz(OPAQUE(7)) == 3);
	CHECK(GENMASK(7, 4) == 0xf0 && rol32(0x80000001, 4) == 0x18);
	CHECK(ror8(1, 1) == 0x80 && sign_extend32(0x80, 7) == -128);
}

static void check_macros(void)
{
	static const u8 wire[] = { 1, 2, 3, 4, 5 };
	u64 dividend = 1000;
	int a = 1, b = 2;

	CHECK(min(a++, b) == 1 && a == 2 && max3(1, 9, 4) == 9);
	CHECK(clamp(12, 0, 10) == 10 && min_t(u8, OPAQUE(257), 2) == 1);
	CHECK(ALIGN(13, 8) == 16 && roundup(13, 5) == 15 && round_down(13, 4) == 12 && DIV_ROUND_UP(7, 2) == 4);
	CHECK(DIV_ROUND_CLOSEST(-7, 2) == -4 && abs(OPAQUE(-5L)) == 5 && do_div(dividend, 7) == 6 && dividend == 142);
	CHECK(ilog2(OPAQUE(1025)) == 10 && roundup_pow_of_two(OPAQUE(1025)) == 2048 && get_order(OPAQUE(8193)) == 2);
	CHECK(int_sqrt(99) == 9 && int_sqrt(1) == 1 && int_sqrt(~0UL) == U32_MAX && gcd(84, 36) == 12);
	CHECK(get_unaligned_be32(wire + 1) == 0x02030405 && cpu_to_be16(0x1234) == 0x3412);
	CHECK(IS_ERR(ERR_PTR(-ENOMEM)) && PTR_ERR(ERR_PTR(-EINVAL)) == -22 && !IS_ERR(&a));
	CHECK(IS_ENABLED(CONFIG_X86_64) && !IS_ENABLED(CONFIG_ARM));
}

static void run_checks(void)
{
	check_atomics();
	check_bits();
	check_macros();
}
