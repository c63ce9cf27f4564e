/* From an optimal start to an exactly complementary solution; a vertex, for an LP. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_CROSSOVER_H
#define CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_CROSSOVER_H

#include "core/run/task.h"

MethodRun crossover_run;

#endif
