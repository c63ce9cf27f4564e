/* What `auto` does with the start of a convex problem, before it solves afresh: it follows the active set,
 * within a budget. */
#ifndef CQP_CORE_DRIVER_WARM_H
#define CQP_CORE_DRIVER_WARM_H

#include "core/driver/attempts.h"

/* In a sequence of solves, which has a cache. It works on the whole model, so that its factors serve the next
 * solve whatever presolve would remove there. Leaves nothing attached. */
void warm_start_in_sequence(Policy *policy);

/* In a single solve, on the presolved problem. */
Error warm_start_run(const Task *task);

/* After a solve that did not go that way: remembers its modelled work, for the budget of the next. */
void warm_note_cold_work(const Policy *policy);

#endif
