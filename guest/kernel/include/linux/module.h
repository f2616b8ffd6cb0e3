/* A module's description. As in Linux, this header brings most of the others with it. */
#ifndef _LINUX_MODULE_H
#define _LINUX_MODULE_H

#include <linux/bitmap.h>
#include <linux/completion.h>
#include <linux/export.h>
#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/llist.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/rbtree.h>
#include <linux/rculist.h>
#include <linux/rwsem.h>
#include <linux/workqueue.h>

#define MODULE_ALIAS(text) MODULE_INFO(alias, text)
#define MODULE_AUTHOR(text) MODULE_INFO(author, text)
#define MODULE_DESCRIPTION(text) MODULE_INFO(description, text)
#define MODULE_FIRMWARE(text) MODULE_INFO(firmware, text)
#define MODULE_LICENSE(text) MODULE_INFO(license, text)
#define MODULE_SOFTDEP(text) MODULE_INFO(softdep, text)
#define MODULE_VERSION(text) MODULE_INFO(version, text)
#define MODULE_SUPPORTED_DEVICE(text)
#define MODULE_DEVICE_TABLE(bus, table)

#define MODULE_NAME_LEN 56

struct module {
	char name[MODULE_NAME_LEN];
};

static struct module __this_module __maybe_unused = { KBUILD_MODNAME };
#define THIS_MODULE (&__this_module)
#define module_name(module) ((module)->name)

bool try_module_get(struct module *module);
void __module_get(struct module *module);
void module_put(struct module *module);

#endif
