/* Locks, per-CPU data, time, and work that is deferred until the task sleeps. */
#include "check.h"
#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/percpu.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>
#include <linux/semaphore.h>
#include <linux/workqueue.h>

static DEFINE_MUTEX(mutex);
static DEFINE_PER_CPU(int, counter);
static DECLARE_COMPLETION(finished);
static DECLARE_WAIT_QUEUE_HEAD(queue);
static int calls;

static void check_locks(void)
{
	static DEFINE_SPINLOCK(lock);
	static DEFINE_RWLOCK(rwlock);
	static DECLARE_RWSEM(rwsem);
	struct semaphore semaphore;
	unsigned long flags;

	spin_lock_irqsave(&lock, flags);
	CHECK(irqs_disabled());
	spin_unlock_irqrestore(&lock, flags);
	CHECK(!irqs_disabled() && spin_trylock(&lock));
	/* With our headers' one CPU, a spinlock has no state. */
	CHECK(OUR_HEADERS ? sizeof(lock) == 0 : spin_is_locked(&lock) && !spin_trylock(&lock) && in_atomic());
	spin_unlock(&lock);
	read_lock(&rwlock);
	read_lock_bh(&rwlock);
	read_unlock_bh(&rwlock);
	read_unlock(&rwlock);
	write_lock_irq(&rwlock);
	write_unlock_irq(&rwlock);
	CHECK(!in_atomic() && !irqs_disabled());

	mutex_lock(&mutex);
	CHECK(mutex_is_locked(&mutex) && !mutex_trylock(&mutex));
	mutex_unlock(&mutex);
	down_read(&rwsem);
	CHECK(!down_write_trylock(&rwsem));
	up_read(&rwsem);
	sema_init(&semaphore, 1);
	down(&semaphore);
	CHECK(down_trylock(&semaphore));
}

static void check_cpu(void)
{
	long __percpu *dynamic = alloc_percpu(long);
	int cpu, total = 0;

	this_cpu_inc(counter);
	get_cpu_var(counter) += 2;
	put_cpu_var(counter);
	this_cpu_add(*dynamic, 40);
	for_each_possible_cpu(cpu)
		total += per_cpu(counter, cpu) + *per_cpu_ptr(dynamic, cpu);
	CHECK(total == 43 && smp_processor_id() == 0 && num_online_cpus() == 1);
	free_percpu(dynamic);
	CHECK(current->pid == 1 && !strcmp(current->comm, "insmod"));
}

static void count_call(struct work_struct *work)
{
	mutex_lock(&mutex);
	calls++;
	mutex_unlock(&mutex);
	complete(&finished);
	wake_up(&queue);
}

static void on_timer(struct timer_list *timer)
{
	calls += 10;
}

static void check_work(void)
{
	static DECLARE_WORK(work, count_call);
	static struct delayed_work delayed;
	static struct timer_list timer;
	unsigned long start = jiffies;

	mutex_lock(&mutex);
	CHECK(schedule_work(&work) && !schedule_work(&work));
	msleep(20);
	CHECK(calls == 0 && jiffies_to_msecs(jiffies - start) >= 20);
	mutex_unlock(&mutex);
	wait_for_completion(&finished);
	CHECK(calls == 1 && wait_for_completion_timeout(&finished, 3) == 0);

	INIT_DELAYED_WORK(&delayed, count_call);
	schedule_delayed_work(&delayed, 50);
	CHECK(!wait_event_timeout(queue, calls == 2, 10));
	wait_event(queue, calls == 2);
	schedule_delayed_work(&delayed, 1);
	CHECK(cancel_delayed_work_sync(&delayed));

	timer_setup(&timer, on_timer, 0);
	mod_timer(&timer, jiffies + msecs_to_jiffies(100));
	msleep(50);
	CHECK(calls == 2 && timer_pending(&timer));
	msleep(60);
	CHECK(calls == 12 && !del_timer_sync(&timer));
}

static void add_to_calls(unsigned long amount)
{
	calls += amount;
}

static void check_tasklets(void)
{
	struct tasklet_struct tasklet;

	calls = 0;
	tasklet_init(&tasklet, add_to_calls, 5);
	tasklet_disable(&tasklet);
	tasklet_schedule(&tasklet);
	tasklet_hi_schedule(&tasklet);
	cond_resched();
	CHECK(calls == 0);
	tasklet_enable(&tasklet);
	tasklet_kill(&tasklet);
	CHECK(calls == 5);
}

static void check_rcu(void)
{
	struct version {
		int number;
		struct rcu_head rcu;
	} *old = kzalloc(sizeof(*old), GFP_KERNEL);

	rcu_read_lock();
	kfree_rcu(old, rcu);
	CHECK(READ_ONCE(old->number) == 0);
	rcu_read_unlock();
	rcu_barrier();
	CHECK(OPAQUE(kmalloc(sizeof(*old), GFP_KERNEL)) == old);
	kfree(old);
}

static void run_checks(void)
{
	ktime_t start = ktime_get();

	mdelay(7);
	udelay(5);
	CHECK(ktime_ms_delta(ktime_get(), start) == 7);
	check_locks();
	check_cpu();
	check_work();
	check_tasklets();
	check_rcu();
}
