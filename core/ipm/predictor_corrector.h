/* The regularized predictor-corrector method of Friedlander and Orban, Algorithm 6.1. */
#ifndef CQP_CORE_IPM_PREDICTOR_CORRECTOR_H
#define CQP_CORE_IPM_PREDICTOR_CORRECTOR_H

#include "core/run/task.h"

MethodRun predictor_corrector_run;

#endif
