/* The clock, and the one task's ways to wait. */
#include "deferred.h"
#include "oops.h"
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/wait.h>
#include <services.h>

volatile unsigned long jiffies;
bool is_awaiting_event;
static u64 nanoseconds_waited;

ktime_t ktime_get(void)
{
	return __sim_clock() + nanoseconds_waited;
}

void __ndelay(unsigned long nanoseconds)
{
	nanoseconds_waited += nanoseconds;
	jiffies = ktime_get() / TICK_NSEC;
}

void __udelay(unsigned long microseconds)
{
	__ndelay(microseconds * NSEC_PER_USEC);
}

/* Long enough that waiting a few jiffies in a loop takes few steps. */
void cpu_relax(void)
{
	udelay(10);
}

unsigned int jiffies_to_msecs(unsigned long ticks)
{
	return ticks * (MSEC_PER_SEC / HZ);
}

unsigned int jiffies_to_usecs(unsigned long ticks)
{
	return ticks * (USEC_PER_SEC / HZ);
}

unsigned long __msecs_to_jiffies(unsigned int milliseconds)
{
	return DIV_ROUND_UP((unsigned long)milliseconds, MSEC_PER_SEC / HZ);
}

unsigned long __usecs_to_jiffies(unsigned int microseconds)
{
	return DIV_ROUND_UP((unsigned long)microseconds, USEC_PER_SEC / HZ);
}

void deadlock(const char *waiting_for)
{
	oops("BUG: deadlock: the only task waits for %s", waiting_for);
}

bool run_deferred(void)
{
	bool ran = run_timers();

	ran |= run_tasklets();
	ran |= run_rcu_callbacks();
	return (!sleeping_locks_held && run_work()) || ran;
}

/* Sleeps until the next timer, but at most `timeout` jiffies, and gives what is left of them. */
static long sleep_until_timer(long timeout)
{
	long ticks = min(timeout, time_to_next_timer());

	if (ticks == MAX_SCHEDULE_TIMEOUT)
		deadlock("an event that nothing is left to bring about");
	__ndelay(ticks * TICK_NSEC);
	run_deferred();
	return timeout == MAX_SCHEDULE_TIMEOUT ? timeout : timeout - ticks;
}

long __wait_for_work(long timeout)
{
	is_awaiting_event = false;
	if (!run_deferred() && !run_work())
		return sleep_until_timer(timeout);
	/* Work takes time too, or work that queues itself again would keep a timeout from ever ending. */
	__ndelay(TICK_NSEC);
	return timeout == MAX_SCHEDULE_TIMEOUT ? timeout : timeout - 1;
}

long schedule_timeout(long timeout)
{
	if (is_awaiting_event)
		return __wait_for_work(timeout);
	run_deferred();
	while (timeout > 0)
		timeout = sleep_until_timer(timeout);
	return 0;
}

void schedule(void)
{
	if (is_awaiting_event)
		__wait_for_work(MAX_SCHEDULE_TIMEOUT);
	else
		_cond_resched();
}

int _cond_resched(void)
{
	cpu_relax();
	return run_deferred();
}

void msleep(unsigned int milliseconds)
{
	schedule_timeout(msecs_to_jiffies(milliseconds) + 1);
}

unsigned long msleep_interruptible(unsigned int milliseconds)
{
	msleep(milliseconds);
	return 0;
}

void usleep_range(unsigned long shortest, unsigned long longest)
{
	udelay(shortest);
	run_deferred();
}
