/* The interior-point method of `auto`: predictor-corrector steps, and Puiseux arcs once a QP shows the slow
 * tail of a degenerate solution. From the task's start, if it has one. */
#ifndef CQP_CORE_METHODS_IPM_HYBRID_H
#define CQP_CORE_METHODS_IPM_HYBRID_H

#include "core/run/task.h"

MethodRun hybrid_run;

#endif
