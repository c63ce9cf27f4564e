/* What is tried, and in which order: all that `auto` chooses, and every retry and fallback. */
#ifndef CQP_CORE_DRIVER_POLICY_H
#define CQP_CORE_DRIVER_POLICY_H

#include "core/driver/cache.h"
#include "core/run/run.h"

/* For an open run, with nothing attached before or after. `cache` may be NULL. */
void policy_run(Run *run, Cache *cache);

#endif
