/*
 * A struct is allocated, and a field that was never set is printed.
 *
 * The object's page is hidden, so each access to it faults. The write to `id` goes through the whole cycle and marks
 * its bytes initialized. The read of `balance` goes through it again, and finds bytes that nothing has written.
 */
#include <stdio.h>
#include <stdlib.h>

struct account {
	int id;
	int balance;
};

int main(void)
{
	struct account *account = malloc(sizeof(*account));

	account->id = 7;
	printf("balance: %d\n", account->balance);
	free(account);
	return 0;
}
