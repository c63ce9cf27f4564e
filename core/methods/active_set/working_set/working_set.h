/* The working-set method of Gould and Toint. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_WORKING_SET_WORKING_SET_H
#define CQP_CORE_METHODS_ACTIVE_SET_WORKING_SET_WORKING_SET_H

#include "core/run/task.h"

MethodRun working_set_run;

#endif
