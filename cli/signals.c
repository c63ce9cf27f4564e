#include "cli/signals.h"

#include <stddef.h>
#include <time.h>

/* A handler can reach nothing but globals. */
static volatile sig_atomic_t received;
static volatile time_t received_at;

static void on_signal(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!received) {
        received = number;
        received_at = now.tv_sec;
    } else if (now.tv_sec > received_at + 1) {
        /* Tools such as timeout send theirs twice in a row, which must not count as insisting. */
        signal(number, SIG_DFL);
        raise(number);
    }
}

void signals_catch(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int signals_received(void)
{
    return received;
}

void signals_request_stop(int number)
{
    if (!received)
        received = number;
}

Deadline signals_deadline(double seconds)
{
    return (Deadline){deadline_clock() + seconds, &received};
}
