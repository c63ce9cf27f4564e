/* From an optimal start of a QP to an exactly complementary solution. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_H
#define CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_H

#include "core/run/task.h"

MethodRun crossover_run;

#endif
