#include "linalg/system/deadline.h"

#include <math.h>
#include <time.h>

double deadline_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool deadline_interrupted(const Deadline *deadline)
{
    return deadline && deadline->cancelled && deadline->cancelled(deadline->context);
}

bool deadline_reached(const Deadline *deadline)
{
    if (deadline_interrupted(deadline))
        return true;
    return deadline && deadline->end < INFINITY && deadline_clock() >= deadline->end;
}
