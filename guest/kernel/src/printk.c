/* The console, and the ways to stop with a message. */
#include "oops.h"
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <services.h>

/* As in Linux, a longer message is cut. */
#define LOG_LINE_MAX 992

/* Static data is not tracked, so the console service may read it. */
static char message[LOG_LINE_MAX];

static bool is_level(const char *text)
{
	return text[0] == KERN_SOH_ASCII && (isodigit(text[1]) || text[1] == 'c' || text[1] == 'd');
}

int vprintk(const char *format, va_list arguments)
{
	int length = vscnprintf(message, sizeof(message), format, arguments);
	const char *text = message;
	bool continues = false;

	for (; is_level(text); text += 2, length -= 2)
		continues |= text[1] == 'c';
	if (!continues && __sim_console_mid_line())
		__sim_console_write("\n", 1);
	__sim_console_write(text, length);
	/* Linux stores lines without their ends, and counts what it stored. */
	return length - (length > 0 && text[length - 1] == '\n');
}

int printk(const char *format, ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vprintk(format, arguments);
	va_end(arguments);
	return length;
}

void oops(const char *format, ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vscnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	if (length && message[length - 1] == '\n')
		message[length - 1] = '\0';
	__sim_panic(message);
}

void panic(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	oops("Kernel panic - not syncing: %pV", &(struct va_format){ format, &arguments });
}

void dump_stack(void)
{
	__sim_dump_stack();
}
