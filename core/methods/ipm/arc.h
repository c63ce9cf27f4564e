/* Gould, Orban and Robinson's trajectory-following method: docs/methods/arc.md. */
#ifndef CQP_CORE_METHODS_IPM_ARC_H
#define CQP_CORE_METHODS_IPM_ARC_H

#include "core/methods/ipm/loop.h"
#include "core/methods/ipm/series.h"

typedef struct {
    Trajectory trajectory;
    double gamma_upper;
    bool every_order;
    Series series, safeguard;
    double *r;
    int extra_steps; /* that are left to take from an optimal point */
} Arc;

/* The method, with `state` as its context. Call arc_init between ipm_begin and the loop. */
IpmMethod arc_method(Arc *state);
Error arc_init(Arc *state, Ipm *ipm, const Settings *settings);

/* Whether the last step, of any method, shows a degenerate pair whose slack is still large. */
bool arc_is_unsettled(const Ipm *ipm);

MethodRun arc_run;

#endif
