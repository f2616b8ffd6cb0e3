#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static void initialize(void)
{
	puts("initialized");
}

int main(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	pthread_mutex_t *mutex = malloc(sizeof(*mutex));
	pthread_mutexattr_t attributes;

	pthread_mutexattr_init(&attributes);
	for (int type = PTHREAD_MUTEX_RECURSIVE; type <= PTHREAD_MUTEX_ERRORCHECK; type++) {
		int (*const steps[])(pthread_mutex_t *) = {
			pthread_mutex_lock,   pthread_mutex_lock,   pthread_mutex_trylock, pthread_mutex_destroy,
			pthread_mutex_unlock, pthread_mutex_unlock, pthread_mutex_unlock,  pthread_mutex_destroy,
		};

		pthread_once(&once, initialize);
		pthread_mutexattr_settype(&attributes, type);
		pthread_mutex_init(mutex, &attributes);
		for (size_t i = 0; i < sizeof(steps) / sizeof(*steps); i++)
			printf("%d ", steps[i](mutex));
		putchar('\n');
	}
	free(mutex);
	return 0;
}
