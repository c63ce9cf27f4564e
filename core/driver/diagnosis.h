/* Looks for a certificate after a method has given up, by auxiliary problems. */
#ifndef CQP_CORE_DRIVER_DIAGNOSIS_H
#define CQP_CORE_DRIVER_DIAGNOSIS_H

#include "core/run/task.h"

/* Ends the task if the model is infeasible or unbounded; otherwise leaves it as it was. */
MethodRun diagnosis_run;

#endif
