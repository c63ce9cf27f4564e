/* Further starts for a local method, of which the best solution is kept. */
#ifndef CQP_CORE_DRIVER_MULTISTART_H
#define CQP_CORE_DRIVER_MULTISTART_H

#include "core/run/run.h"

/* After the method's first attempt: runs it from as many more starts as the settings ask. */
void multistart_run(Run *run, MethodRun *method);

#endif
