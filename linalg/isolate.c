#include "linalg/isolate.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    WAIT_MILLISECONDS = 20
};

static void run_child(IsolatedWork *work, const void *context, char *result, size_t size, int out)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int null = open("/dev/null", O_WRONLY);
    dup2(null, STDOUT_FILENO);
    dup2(null, STDERR_FILENO);
    if (!work(context, result))
        _exit(EXIT_FAILURE);
    for (ssize_t count = 0; size > 0 && count >= 0; size -= count, result += count)
        count = write(out, result, size);
    _exit(EXIT_SUCCESS);
}

static Error collect(int in, char *result, size_t size, const Deadline *deadline)
{
    while (size > 0) {
        if (deadline_reached(deadline))
            return ERROR_STOPPED;
        if (poll(&(struct pollfd){.fd = in, .events = POLLIN}, 1, WAIT_MILLISECONDS) <= 0)
            continue;
        ssize_t count = read(in, result, size);
        if (count <= 0)
            return deadline_reached(deadline) ? ERROR_STOPPED : ERROR_MEMORY;
        result += count;
        size -= count;
    }
    return ERROR_NONE;
}

Error isolate_run(IsolatedWork *work, const void *context, void *result, size_t size,
                  const Deadline *deadline)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return ERROR_MEMORY;
    pid_t child = fork();
    if (child == 0)
        run_child(work, context, result, size, ends[1]);
    close(ends[1]);
    Error error = child > 0 ? collect(ends[0], result, size, deadline) : ERROR_MEMORY;
    close(ends[0]);
    if (child > 0) {
        kill(child, SIGKILL);
        while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    return error;
}
