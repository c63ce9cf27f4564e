/* The barrier trust-region method of Gould and Toint. */
#ifndef CQP_CORE_METHODS_NONCONVEX_TRUST_REGION_H
#define CQP_CORE_METHODS_NONCONVEX_TRUST_REGION_H

#include "core/run/task.h"

MethodRun trust_region_run;

#endif
