#include "core/methods/ipm/stall.h"

#include "core/methods/ipm/tuning.h"

#include <math.h>

/* The published schedule can spend many iterations on a point that rho and delta hold back. As in the paper's
 * tests of infeasibility, it goes on until  mu <= PUBLISHED_REDUCTION * the first mu. */
static const double PUBLISHED_REDUCTION = 1e-8;

StallWatch stall_watch(void)
{
    return (StallWatch){.lowest = {INFINITY, INFINITY, INFINITY, INFINITY}};
}

bool stall_is_reached(StallWatch *watch, const Progress *progress, const Settings *settings)
{
    const double now[STALL_MEASURES] = {progress->primal, progress->dual, progress->mu, progress->error};
    if (watch->first_mu == 0.0)
        watch->first_mu = progress->mu;
    if (settings->regularization != REGULARIZATION_PUBLISHED ||
        progress->mu <= PUBLISHED_REDUCTION * watch->first_mu)
        watch->stalled_iterations++;
    for (int k = 0; k < STALL_MEASURES; k++)
        if (now[k] < IPM.progress * watch->lowest[k]) {
            watch->lowest[k] = now[k];
            watch->stalled_iterations = 0;
        }
    return watch->stalled_iterations > IPM.stall_iterations || progress->error == INFINITY;
}

/* Both remedies give up feasibility. So an LP that has it goes on, as does a QP that meets the tolerance. */
Remedy stall_remedy(StallWatch *watch, const Step *step, bool linear, double tol)
{
    double alpha = larger(step->alpha.primal, step->alpha.dual);
    bool feasible = step->before.relative.primal <= tol;
    bool goes_on = feasible && (linear || step->before.error <= tol);
    watch->short_steps = alpha < IPM.short_step && !goes_on ? watch->short_steps + 1 : 0;
    watch->modest_steps = alpha < IPM.modest_step && !linear && !feasible ? watch->modest_steps + 1 : 0;
    int count = watch->recentrings;
    Remedy remedy = count == 0 && watch->modest_steps >= IPM.modest_steps ? REMEDY_ENLARGE
                    : count < IPM.max_recentrings && watch->short_steps >= IPM.short_steps + linear
                        ? REMEDY_RECENTRE
                        : REMEDY_NONE;
    if (remedy != REMEDY_NONE) {
        *watch = stall_watch();
        watch->recentrings = count + 1;
    }
    return remedy;
}
