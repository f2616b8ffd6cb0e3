/* The ways in which a program gives up. Each ends in an oops, which names the place. */
#define _GNU_SOURCE
#include "abort.h"
#include <assert.h>
#include <errno.h>
#include <services.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_REASON 256

void __panic(const char *format, ...)
{
	char reason[MAX_REASON];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reason, sizeof(reason), format, arguments);
	va_end(arguments);
	__sim_panic(reason);
}

/* The handler may jump away, as test frameworks' do. If it returns, the program still ends. */
static void run_abort_handler(void)
{
	void (*handler)(int) = signal(SIGABRT, SIG_DFL);

	if (handler != SIG_DFL && handler != SIG_IGN) {
		signal(SIGABRT, handler);
		raise(SIGABRT);
	}
}

void abort(void)
{
	run_abort_handler();
	__sim_panic("the program called abort()");
}

void __assert_fail(const char *condition, const char *file, unsigned int line, const char *function)
{
	fprintf(stderr, "%s: %s:%u: %s: Assertion `%s' failed.\n", program_invocation_short_name, file, line, function,
		condition);
	run_abort_handler();
	__panic("assertion failed: %s", condition);
}

void __stack_chk_fail(void)
{
	__sim_panic("stack smashing detected");
}
