/*
 * Runs a command on a real pseudo-terminal: pty COLUMNS ROWS COMMAND [ARGUMENT...]
 *
 * Standard input goes to the terminal, and what the command writes comes out on standard output.
 * Descriptor 3 takes one request a line: "size COLUMNS ROWS", "signal NUMBER" or "hangup".
 * When the command has ended, standard error gets its status and whether the terminal's modes are as they were.
 */
#define _XOPEN_SOURCE 600
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define REQUESTS 3
#define POLL_MS 20

static int master;
static pid_t child;

static void resize(int columns, int rows)
{
	struct winsize size = { .ws_row = rows, .ws_col = columns };

	ioctl(master, TIOCSWINSZ, &size);
}

static void hang_up(void)
{
	close(master);
	master = -1;
}

/* Returns 0 at the end of the input. */
static int relay(int from, int to)
{
	char buffer[4096];
	ssize_t count = read(from, buffer, sizeof(buffer));

	for (ssize_t done = 0, written; done < count; done += written) {
		written = write(to, buffer + done, count - done);
		if (written < 0)
			return 0;
	}
	return count > 0;
}

static int serve_request(void)
{
	char line[64];
	size_t length = 0;
	int first, second;

	while (length < sizeof(line) - 1 && read(REQUESTS, &line[length], 1) == 1 && line[length] != '\n')
		length++;
	line[length] = '\0';

	if (sscanf(line, "size %d %d", &first, &second) == 2)
		resize(first, second);
	else if (sscanf(line, "signal %d", &first) == 1)
		kill(child, first);
	else if (strcmp(line, "hangup") == 0)
		hang_up();
	return length > 0;
}

static void become_command(int slave, char **command)
{
	setsid();
	ioctl(slave, TIOCSCTTY, 0);
	for (int descriptor = 0; descriptor <= 2; descriptor++)
		dup2(slave, descriptor);
	close(slave);
	close(master);
	close(REQUESTS);
	execvp(command[0], command);
	_exit(127);
}

static int relay_until_exit(void)
{
	for (int status, ended = 0;;) {
		struct pollfd sources[] = {
			{ .fd = master, .events = POLLIN },
			{ .fd = STDIN_FILENO, .events = POLLIN },
			{ .fd = REQUESTS, .events = POLLIN },
		};

		ended = ended || waitpid(child, &status, WNOHANG) == child;
		poll(sources, 3, POLL_MS);
		if (sources[0].revents && relay(master, STDOUT_FILENO))
			continue;
		if (ended)
			return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
		/* A test that has gone must not leave its command behind. */
		if ((sources[1].revents && !relay(STDIN_FILENO, master)) || (sources[2].revents && !serve_request()))
			kill(child, SIGKILL);
	}
}

int main(int argc, char **argv)
{
	struct termios before, after;
	int slave, status, restored;

	master = posix_openpt(O_RDWR | O_NOCTTY);
	if (argc < 4 || master < 0 || grantpt(master) < 0 || unlockpt(master) < 0)
		return 1;
	slave = open(ptsname(master), O_RDWR | O_NOCTTY);
	resize(atoi(argv[1]), atoi(argv[2]));
	tcgetattr(slave, &before);

	child = fork();
	if (child == 0)
		become_command(slave, argv + 3);
	status = relay_until_exit();

	restored = tcgetattr(slave, &after) == 0 && after.c_lflag == before.c_lflag && after.c_iflag == before.c_iflag;
	fprintf(stderr, "{\"status\": %d, \"modesRestored\": %s}\n", status, restored ? "true" : "false");
	return 0;
}
