/* What `auto` does with the start of a convex problem, before it solves afresh. */
#ifndef CQP_CORE_DRIVER_WARM_H
#define CQP_CORE_DRIVER_WARM_H

#include "core/driver/attempts.h"

/* Follows the active set of the start, on the whole model and within a budget. Leaves nothing attached. */
void warm_start(Policy *policy);

/* After a solve that did not go that way: remembers its modelled work, for the budget of the next. */
void warm_note_cold_work(const Policy *policy);

#endif
