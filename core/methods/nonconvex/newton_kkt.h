/* The Newton-KKT methods of Absil and Tits. */
#ifndef CQP_CORE_METHODS_NONCONVEX_NEWTON_KKT_H
#define CQP_CORE_METHODS_NONCONVEX_NEWTON_KKT_H

#include "core/run/task.h"

MethodRun newton_affine_run;
MethodRun newton_barrier_run;

#endif
