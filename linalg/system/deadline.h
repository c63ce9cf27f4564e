/* When long work must stop. This is the only way that a clock may affect a result. */
#ifndef CQP_LINALG_SYSTEM_DEADLINE_H
#define CQP_LINALG_SYSTEM_DEADLINE_H

#include <signal.h>
#include <stdbool.h>

typedef struct {
    double end;                          /* on the scale of deadline_clock; INFINITY for no limit */
    const volatile sig_atomic_t *signal; /* nonzero once a signal asked to stop; may be NULL */
} Deadline;

/* Wall seconds from an arbitrary origin. */
double deadline_clock(void);

/* Both accept NULL, which never stops. */
bool deadline_interrupted(const Deadline *deadline);
bool deadline_reached(const Deadline *deadline); /* by the clock or by a signal */

/* For step `step` of a loop whose steps are too short to read the clock at each. */
static inline bool deadline_reached_at(const Deadline *deadline, long step)
{
    return step % 1024 == 0 && deadline_reached(deadline);
}

#endif
