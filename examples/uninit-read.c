/*
 * A module fills in one field of a fresh object and reads another.
 *
 * kmalloc marks the whole object uninitialized. The write turns four shadow bytes to `i`, and the report's shadow line
 * shows them beside the `u` that the read met.
 *
 * Run with: --mode 1
 */
#include <linux/module.h>
#include <linux/slab.h>

struct sensor {
	u32 id;
	u32 reading;
};

static noinline struct sensor *sensor_create(u32 id)
{
	struct sensor *sensor = kmalloc(sizeof(*sensor), GFP_KERNEL);

	if (sensor)
		sensor->id = id;
	return sensor;
}

static int __init sensor_init(void)
{
	struct sensor *sensor = sensor_create(7);

	if (!sensor)
		return -ENOMEM;
	pr_info("sensor %u reads %u\n", sensor->id, sensor->reading);
	kfree(sensor);
	return 0;
}
module_init(sensor_init);
MODULE_LICENSE("GPL");
