/* The allocators, user memory and the rest of the memory map. */
#include "check.h"
#include <asm/fixmap.h>
#include <linux/io.h>
#include <linux/ioport.h>
#include <linux/mm.h>
#include <linux/mman.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#define DEVICE 0x7f000000

struct record {
	long fields[5];
};

static void construct(void *object)
{
	((struct record *)object)->fields[0] = 77;
}

static void check_kmalloc(void)
{
	char *small = kzalloc(10, GFP_ATOMIC), *large = kzalloc(20000, GFP_KERNEL), *grown;
	char *huge = kvmalloc(OPAQUE(4 << 20) + 1, GFP_KERNEL | __GFP_NOWARN);

	CHECK(small[9] == 0 && large[19999] == 0 && is_vmalloc_addr(huge) && !is_vmalloc_addr(large));
	small[0] = 'x';
	CHECK(OPAQUE(krealloc(small, 20, GFP_KERNEL)) == small);
	grown = krealloc(small, 200, GFP_KERNEL);
	CHECK(grown[0] == 'x' && ksize(grown) == 256);
	CHECK(!kcalloc(OPAQUE(SIZE_MAX / 2), 4, GFP_KERNEL) && OPAQUE(kmalloc(0, GFP_KERNEL)) == ZERO_SIZE_PTR);
	kfree_sensitive(grown);
	kvfree(large);
	kvfree(huge);
}

static void check_caches(void)
{
	struct kmem_cache *plain = KMEM_CACHE(record, SLAB_HWCACHE_ALIGN);
	struct kmem_cache *built = kmem_cache_create("built", sizeof(struct record), 0, 0, construct);
	struct record *zeroed = kmem_cache_zalloc(plain, GFP_KERNEL), *second = kmem_cache_alloc(plain, GFP_KERNEL);
	void *several[3];

	CHECK(zeroed->fields[4] == 0 && ((long)zeroed | (long)second) % 64 == 0 && kmem_cache_size(plain) == 40);
	CHECK(kmem_cache_alloc_bulk(built, GFP_KERNEL, 3, several) == 3 && *(long *)several[2] == 77);
	kmem_cache_free_bulk(built, 3, several);
	kmem_cache_free(plain, zeroed);
	kmem_cache_free(plain, second);
	kmem_cache_destroy(plain);
	kmem_cache_destroy(built);
}

static void check_pages(void)
{
	struct page *page = alloc_page(GFP_KERNEL);
	char *bytes = page_address(page), *exact = alloc_pages_exact(3 * PAGE_SIZE, GFP_KERNEL | __GFP_ZERO);
	long *area = vzalloc(2 * PAGE_SIZE);

	CHECK(virt_to_page(bytes + 5) == page && __va(__pa(bytes)) == bytes);
	CHECK(page_to_phys(page) == virt_to_phys(bytes));
	clear_page(bytes);
	CHECK(bytes[4095] == 0 && exact[3 * PAGE_SIZE - 1] == 0 && area[600] == 0);
	CHECK(virt_addr_valid(bytes) && !virt_addr_valid(area));
	get_page(page);
	CHECK(page_count(page) == 2);
	__free_page(page);
	put_page(page);
	free_pages_exact(exact, 3 * PAGE_SIZE);
	vfree(area);
}

static void check_user_memory(void)
{
	unsigned long start = vm_mmap(NULL, 0, 2 * PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, 0);
	char __user *user = (char __user *)start, *edge = user + PAGE_SIZE - 2;
	char text[8], *copy;
	u32 word = 1;

	CHECK(!copy_to_user(user, "hello", 6) && strncpy_from_user(text, user, 8) == 5 && !strcmp(text, "hello"));
	CHECK(!put_user(0x64636261, (u32 __user *)user) && !get_user(word, (u32 __user *)(user + 1)));
	CHECK(word == 0x6f646362);
	CHECK(!clear_user(user + 2, 1) && strnlen_user(user, 8) == 3 && !__copy_from_user(text, user, OPAQUE(3)));
	copy = memdup_user_nul(user, 1);
	CHECK_TEXT(copy, "a");
	kfree(copy);
	CHECK(PTR_ERR(strndup_user(user, 2)) == -EINVAL);
	CHECK(!vm_munmap(start + PAGE_SIZE, PAGE_SIZE) && copy_to_user(edge, "xyzzy", 5) == 3);
	CHECK(copy_from_user(text, edge, OPAQUE(5)) == 3 && !memcmp(text, "xy\0\0", 5));
	CHECK(get_user(word, (u32 __user *)NULL) == -EFAULT && word == 0);
	CHECK(copy_to_user((void __user *)text, "x", 1) == 1);
	vm_munmap(start, PAGE_SIZE);
}

static void check_device(void)
{
	struct resource *claim = request_mem_region(DEVICE, 64, "test");
	void __iomem *registers = ioremap(DEVICE, 64);

	CHECK(resource_size(claim) == 64 && !request_mem_region(DEVICE + 60, 8, "overlap"));
	writel(0x11223344, registers + 8);
	iowrite8(0x55, registers + 8);
	CHECK(readw(registers + 10) == 0x1122 && ioread32(registers + 8) == 0x11223355);
	set_fixmap(5, DEVICE);
	CHECK(READ_ONCE(*(u32 *)(fix_to_virt(5) + 8)) == 0x11223355);
	clear_fixmap(5);
	iounmap(registers);
	release_mem_region(DEVICE, 64);
	CHECK(request_region(0x300, 8, "ports") && !request_region(0x307, 1, "taken"));
	CHECK(!request_region(0xffff, 2, "past"));
	release_region(0x300, 8);
}

static void check_other_addresses(void)
{
	void __iomem *timer = ioremap(0xfed00010, 64), *card = ioremap(0xe00ff000, 0x2000);
	void __iomem *again = ioremap(0xfed00000, 0x1000), *upper = ioremap(0xe0100000, 4);

	writel(1, timer);
	writel(2, card + 0x1000);
	CHECK(readl(again + 0x10) == 1 && readl(upper) == 2 && readl(card + 0x10) == 0);
	set_fixmap(6, 0xfed00000);
	CHECK(READ_ONCE(*(u32 *)(fix_to_virt(6) + 0x10)) == 1);
	/* RAM, and more than the device has. */
	CHECK(!ioremap(0x200000, 4) && !ioremap(0xc0000000, 0x1000000));
}

static void run_checks(void)
{
	check_kmalloc();
	check_caches();
	check_pages();
	check_user_memory();
	check_device();
	check_other_addresses();
}
