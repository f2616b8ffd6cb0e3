/*
 * Device memory, fixmap slots and pages allocated in mode 0 are never tracked.
 *
 * kmemcheck hides only pages of the direct map, and only as they are allocated. Of the four reads of unwritten memory
 * here, just the last is reported. The claims are held until the module's exit: look for them in /proc/iomem and
 * /proc/ioports in the debugger, or with `show --at report:1`.
 *
 * Run with: --mode 1
 */
#include <asm/fixmap.h>
#include <linux/io.h>
#include <linux/ioport.h>
#include <linux/kmemcheck.h>
#include <linux/module.h>

#define PORT_BASE 0x300
#define PORT_COUNT 8
#define REG_CONTROL 0
#define REG_STATUS 4
#define SLOT FIX_TEXT_POKE0

static void use_device(void)
{
	void __iomem *registers = ioremap(SIM_DEVICE_BASE, PAGE_SIZE);

	if (!registers)
		return;
	writel(0xc0ffee, registers + REG_CONTROL);
	pr_info("device: control %x, status %x\n", readl(registers + REG_CONTROL), readl(registers + REG_STATUS));
	iounmap(registers);
}

/* A second mapping of a tracked page has a PTE of its own, which nothing hides. */
static void read_through_fixmap(const u32 *page)
{
	set_fixmap(SLOT, __pa(page));
	pr_info("through the fixmap: %u\n", READ_ONCE(*(u32 *)fix_to_virt(SLOT)));
	clear_fixmap(SLOT);
}

/* As `echo 0 > /proc/sys/kernel/kmemcheck` would, for the length of one allocation. */
static u32 *allocate_untracked(void)
{
	int mode = kmemcheck_get_mode();
	u32 *page;

	kmemcheck_set_mode(0);
	page = (u32 *)__get_free_page(GFP_KERNEL);
	kmemcheck_set_mode(mode);
	return page;
}

static void use_pages(void)
{
	u32 *tracked = (u32 *)__get_free_page(GFP_KERNEL), *untracked = allocate_untracked();

	if (tracked && untracked) {
		read_through_fixmap(tracked);
		pr_info("allocated in mode 0: %u\n", READ_ONCE(*untracked));
		pr_info("through the direct map: %u\n", READ_ONCE(*tracked));
	}
	free_page((unsigned long)tracked);
	free_page((unsigned long)untracked);
}

static int __init map_init(void)
{
	if (!request_mem_region(SIM_DEVICE_BASE, PAGE_SIZE, "example registers"))
		return -EBUSY;
	if (!request_region(PORT_BASE, PORT_COUNT, "example ports")) {
		release_mem_region(SIM_DEVICE_BASE, PAGE_SIZE);
		return -EBUSY;
	}
	use_device();
	use_pages();
	return 0;
}

static void __exit map_exit(void)
{
	release_region(PORT_BASE, PORT_COUNT);
	release_mem_region(SIM_DEVICE_BASE, PAGE_SIZE);
}
module_init(map_init);
module_exit(map_exit);
MODULE_LICENSE("GPL");
