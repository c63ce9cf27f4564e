/* The trajectory-following method of Gould, Orban and Robinson. */
#ifndef CQP_CORE_IPM_ARC_H
#define CQP_CORE_IPM_ARC_H

#include "core/run/task.h"

MethodRun arc_run;

#endif
