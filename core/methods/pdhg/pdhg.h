/* Restarted, reflected Halpern PDHG (Lu, Peng and Yang): a first-order method for LPs and convex QPs, which
 * needs only products with A and Q. */
#ifndef CQP_CORE_METHODS_PDHG_PDHG_H
#define CQP_CORE_METHODS_PDHG_PDHG_H

#include "core/run/task.h"

/* From the task's start, if it has one. */
Error pdhg_run(const Task *task);

#endif
