/* Hash tables of a fixed size: arrays of hlists. */
#ifndef _LINUX_HASHTABLE_H
#define _LINUX_HASHTABLE_H

#include <linux/hash.h>
#include <linux/rculist.h>

#define DECLARE_HASHTABLE(name, bits) struct hlist_head name[1 << (bits)]
#define DEFINE_HASHTABLE(name, bits) DECLARE_HASHTABLE(name, bits) = {}
#define DEFINE_READ_MOSTLY_HASHTABLE DEFINE_HASHTABLE
#define HASH_SIZE(table) ARRAY_SIZE(table)
#define HASH_BITS(table) ilog2(HASH_SIZE(table))

#define hash_min(key, bits) (sizeof(key) > sizeof(u32) ? hash_64(key, bits) : hash_32(key, bits))
#define __hash_bucket(table, key) (&(table)[hash_min(key, HASH_BITS(table))])

static __always_inline void __hash_init(struct hlist_head *buckets, size_t count)
{
	while (count--)
		INIT_HLIST_HEAD(buckets++);
}

static __always_inline bool __hash_empty(const struct hlist_head *buckets, size_t count)
{
	while (count && hlist_empty(buckets++))
		count--;
	return count == 0;
}

#define hash_init(table) __hash_init(table, HASH_SIZE(table))
#define hash_empty(table) __hash_empty(table, HASH_SIZE(table))
#define hash_add(table, node, key) hlist_add_head(node, __hash_bucket(table, key))
#define hash_del(node) hlist_del_init(node)
#define hash_hashed(node) (!hlist_unhashed(node))

/* A `break` leaves `at` set, which ends the outer loop too. */
#define __hash_for_each_bucket(table, index, at) \
	for ((index) = 0, (at) = NULL; !(at) && (index) < HASH_SIZE(table); (index)++)
#define hash_for_each(table, index, at, member) \
	__hash_for_each_bucket(table, index, at) hlist_for_each_entry(at, &(table)[index], member)
#define hash_for_each_safe(table, index, ahead, at, member) \
	__hash_for_each_bucket(table, index, at) hlist_for_each_entry_safe(at, ahead, &(table)[index], member)
#define hash_for_each_possible(table, at, member, key) hlist_for_each_entry(at, __hash_bucket(table, key), member)
#define hash_for_each_possible_safe(table, at, ahead, member, key) \
	hlist_for_each_entry_safe(at, ahead, __hash_bucket(table, key), member)

#define hash_add_rcu hash_add
#define hash_del_rcu hlist_del_init_rcu
#define hash_for_each_rcu hash_for_each
#define hash_for_each_possible_rcu hash_for_each_possible

#endif
