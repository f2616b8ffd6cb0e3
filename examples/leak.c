/*
 * A list's nodes are freed, but not the names that they own.
 *
 * No read is bad, so kmemcheck has nothing to say. The leak check lists what is still allocated at the end, grouped by
 * the line that allocated it.
 *
 * Run with: --leak-check
 */
#include <stdlib.h>
#include <string.h>

struct node {
	struct node *next;
	char *name;
};

static struct node *push(struct node *rest, const char *name)
{
	struct node *node = malloc(sizeof(*node));

	node->next = rest;
	node->name = strdup(name);
	return node;
}

int main(void)
{
	struct node *list = push(push(push(NULL, "red"), "green"), "blue");

	while (list) {
		struct node *next = list->next;

		free(list);
		list = next;
	}
	return 0;
}
