/* Module parameters: finding each in the `__param` section, and the standard types. */
#include "module.h"
#include <linux/moduleparam.h>
#include <linux/slab.h>
#include <services.h>

#define MAX_REASON_SIZE 256

extern const struct kernel_param __start___param[], __stop___param[];

#define for_each_parameter(p) for (const struct kernel_param *p = __start___param; p < __stop___param; p++)

static const struct kernel_param *find_parameter(char *name)
{
	strreplace(name, '-', '_');
	for_each_parameter(parameter)
		if (strcmp(parameter->name, name) == 0)
			return parameter;
	return NULL;
}

static void warn_unknown(const char *module, const char *name)
{
	pr_warn("%s: unknown parameter '%s' ignored (the module has", module, name);
	for_each_parameter(parameter)
		pr_cont("%s %s", parameter == &__start___param[0] ? "" : ",", parameter->name);
	pr_cont("%s)\n", &__start___param[0] == &__stop___param[0] ? " none" : "");
}

static char *unquoted(char *value)
{
	size_t length = value ? strlen(value) : 0;

	if (length < 2 || value[0] != '"' || value[length - 1] != '"')
		return value;
	value[length - 1] = '\0';
	return value + 1;
}

static __noreturn void refuse(const char *module, const char *name, const char *value, int error)
{
	char reason[MAX_REASON_SIZE];

	if (value)
		snprintf(reason, sizeof(reason), "%s: `%.80s' %s for parameter `%s'", module, value,
			 error == -ENOSPC || error == -ERANGE ? "too large" : "invalid", name);
	else
		snprintf(reason, sizeof(reason), "%s: parameter `%s' needs a value", module, name);
	__sim_refuse(reason);
}

static void parse_one(const char *module, char *argument)
{
	char *name = strsep(&argument, "="), *value = unquoted(argument);
	const struct kernel_param *parameter = find_parameter(name);
	int error = -EINVAL;

	if (!parameter)
		return warn_unknown(module, name);
	if (value || parameter->ops->flags & KERNEL_PARAM_OPS_FL_NOARG)
		error = parameter->ops->set(value, parameter);
	if (error)
		refuse(module, name, value, error);
}

void parse_args(const char *module, char **arguments)
{
	while (*arguments)
		parse_one(module, *arguments++);
}

#define DEFINE_PARAM_TYPE(type, ops_flags, format, shown)                        \
	int param_get_##type(char *buffer, const struct kernel_param *parameter) \
	{                                                                        \
		return scnprintf(buffer, PAGE_SIZE, format "\n", shown);         \
	}                                                                        \
	const struct kernel_param_ops param_ops_##type = { ops_flags, param_set_##type, param_get_##type }

#define DEFINE_NUMBER_TYPE(type, c_type, format, parse)                               \
	int param_set_##type(const char *value, const struct kernel_param *parameter) \
	{                                                                             \
		return parse(value, 0, parameter->arg);                               \
	}                                                                             \
	DEFINE_PARAM_TYPE(type, 0, format, *(c_type *)parameter->arg)

DEFINE_NUMBER_TYPE(byte, u8, "%u", kstrtou8);
DEFINE_NUMBER_TYPE(short, s16, "%d", kstrtos16);
DEFINE_NUMBER_TYPE(ushort, u16, "%u", kstrtou16);
DEFINE_NUMBER_TYPE(int, int, "%d", kstrtoint);
DEFINE_NUMBER_TYPE(uint, unsigned int, "%u", kstrtouint);
DEFINE_NUMBER_TYPE(hexint, unsigned int, "%#08x", kstrtouint);
DEFINE_NUMBER_TYPE(long, long, "%ld", kstrtol);
DEFINE_NUMBER_TYPE(ulong, unsigned long, "%lu", kstrtoul);
DEFINE_NUMBER_TYPE(ullong, u64, "%llu", kstrtoull);

int param_set_bool(const char *value, const struct kernel_param *parameter)
{
	return kstrtobool(value ? value : "y", parameter->arg);
}
DEFINE_PARAM_TYPE(bool, KERNEL_PARAM_OPS_FL_NOARG, "%c", *(bool *)parameter->arg ? 'Y' : 'N');

int param_set_invbool(const char *value, const struct kernel_param *parameter)
{
	bool *variable = parameter->arg;
	int error = kstrtobool(value, variable);

	if (!error)
		*variable = !*variable;
	return error;
}
DEFINE_PARAM_TYPE(invbool, 0, "%c", *(bool *)parameter->arg ? 'N' : 'Y');

/* The arguments last for the whole run, so no copy is needed. */
int param_set_charp(const char *value, const struct kernel_param *parameter)
{
	*(const char **)parameter->arg = value;
	return 0;
}
DEFINE_PARAM_TYPE(charp, 0, "%s", *(char **)parameter->arg);

static int param_set_string(const char *value, const struct kernel_param *parameter)
{
	if (strlen(value) >= parameter->str->maxlen)
		return -ENOSPC;
	strcpy(parameter->str->string, value);
	return 0;
}
DEFINE_PARAM_TYPE(string, 0, "%s", parameter->str->string);

static int param_array_set(const char *value, const struct kernel_param *parameter)
{
	const struct kparam_array *array = parameter->arr;
	struct kernel_param element = *parameter;
	unsigned int count = 0;

	for (char *rest = (char *)value; rest; count++) {
		char *text = strsep(&rest, ",");
		int error;

		element.arg = array->elem + count * array->elemsize;
		error = count < array->max ? array->ops->set(text, &element) : -ENOSPC;
		if (error) {
			/* Put the commas back, for the message. */
			for (char *at = (char *)value; at < (rest ? rest : text); at++)
				*at = *at ? *at : ',';
			return error;
		}
	}
	if (array->num)
		*array->num = count;
	return 0;
}
const struct kernel_param_ops param_array_ops = { .set = param_array_set };
