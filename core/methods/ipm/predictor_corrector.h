/* Friedlander and Orban, Algorithm 6.1, with Gondzio's centrality correctors: docs/methods/pc.md. */
#ifndef CQP_CORE_METHODS_IPM_PREDICTOR_CORRECTOR_H
#define CQP_CORE_METHODS_IPM_PREDICTOR_CORRECTOR_H

#include "core/methods/ipm/loop.h"

typedef struct {
    int correctors;
    StepRule step_rule;
    bool published, authors_code; /* see Settings */
    double *r, *trial_r;          /* [pairs] right sides for the products */
    Variables trial;
} PredictorCorrector;

/* The method, with `state` as its context. Call predictor_corrector_init between ipm_begin and the loop. */
IpmMethod predictor_corrector_method(PredictorCorrector *state);
StartRule predictor_corrector_start_rule(const Settings *settings);
Error predictor_corrector_init(PredictorCorrector *state, Ipm *ipm);

MethodRun predictor_corrector_run;

#endif
