/* Each line with "reads" in its comment makes one bad read, of the field named there, or of none that can be named. */
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define CASE __attribute__((noinline)) void
#define BARRIER() __asm__ volatile("" ::: "memory")

volatile long sink;

typedef struct {
	int x, y;
} point_t;

struct link {
	struct link *next;
};

struct user {
	long id;
	point_t home;
	char name[16];
	point_t route[3];
	struct user *boss;
	struct link link;
	union {
		int number;
		float ratio;
	};
	union {
		short half;
		long whole;
	} value;
	long *scores;
};

struct message {
	int length;
	short body[];
};

struct flags {
	unsigned char ready : 1, busy : 1;
	int count;
};

struct padded {
	char tag;
	long value;
};

struct user *everyone[4];

/* Hides where an object was allocated, and so its type. */
__attribute__((noinline)) void *grab(size_t size)
{
	void *block = malloc(size);

	BARRIER();
	return block;
}

CASE members(struct user *u, int i)
{
	sink = u->id; /* reads struct user.id */
	sink = u->home.y; /* reads struct user.home.y */
	sink = u->name[i + 3]; /* reads struct user.name[5] */
	sink = u->route[i].x; /* reads struct user.route[2].x */
	sink = u->number; /* reads struct user.number */
	sink = u->value.half; /* reads struct user.value.half */
}

CASE through_pointers(struct user *u, int i)
{
	sink = u->boss->boss->id; /* reads struct user.id */
	sink = everyone[i]->home.x; /* reads struct user.home.x */
}

CASE arrays(point_t *points, struct message *m, int i)
{
	sink = points[i].y; /* reads point_t.y */
	sink = m->body[i + 5]; /* reads struct message.body[7] */
}

CASE in_library(struct user *u)
{
	char copy[8];

	u->name[0] = 'a';
	sink = strlen(u->name); /* reads struct user.name[1] */
	memcpy(copy, &u->home, 4); /* reads struct user.home.x */
	sink = copy[0] + (long)u;
}

CASE embedded(struct link *l)
{
	struct user *u = (struct user *)((char *)l - offsetof(struct user, link));

	sink = u->id; /* reads struct user.id */
	sink = (long)l->next; /* reads struct link.next */
}

__attribute__((noinline)) point_t *new_point(int n)
{
	return grab(n * sizeof(point_t));
}

CASE untyped(const void *opaque, int n)
{
	sink = ((const struct padded *)opaque)->value; /* reads struct padded.value */
	sink = new_point(n)->y; /* reads point_t.y */
}

CASE scalars(struct user *u, int *numbers)
{
	sink = u->scores[0]; /* reads null */
	sink = numbers[1]; /* reads null */
}

CASE reused(void)
{
	point_t *old = malloc(sizeof(*old));
	int *fresh;

	sink = (long)old;
	free(old);
	fresh = malloc(sizeof(*old));
	sink = fresh[1]; /* reads null */
}

CASE header_and_payload(void)
{
	point_t *header = malloc(sizeof(*header) + 32);
	char *payload = (char *)(header + 1);

	header->x = 1;
	sink = header->x + payload[8]; /* reads null */
}

CASE after_free(void)
{
	struct flags *f = calloc(1, sizeof(*f));

	free(f);
	sink = f->count; /* reads struct flags.count */
	f->ready = 1; /* reads struct flags.ready */
}

CASE false_alarms(struct flags *set, struct flags *tested, struct padded *p)
{
	struct padded copy;

	set->busy = 1; /* reads struct flags.busy, a bit-field alarm */
	sink = tested->ready; /* reads struct flags.ready */
	p->tag = 1;
	p->value = 2;
	memcpy(&copy, p, sizeof(copy)); /* reads null, a padding alarm */
	sink = copy.tag + (long)p;
}

/* Each case gets fresh objects, since a byte is reported only once. */
#define USER() ((struct user *)grab(sizeof(struct user)))

int main(int argc, char **argv)
{
	int two = argc + 1;
	struct user *u = USER();

	members(USER(), two);
	u->boss = USER();
	u->boss->boss = USER();
	everyone[2] = USER();
	through_pointers(u, two);
	arrays(grab(4 * sizeof(point_t)), grab(64), two);
	u = USER();
	in_library(u);
	embedded(&USER()->link);
	u->scores = grab(sizeof(struct user));
	scalars(u, grab(sizeof(point_t)));
	untyped(grab(64), argc);
	reused();
	header_and_payload();
	after_free();
	false_alarms(grab(sizeof(struct flags)), grab(sizeof(struct flags)), grab(sizeof(struct padded)));
	return 0;
}
