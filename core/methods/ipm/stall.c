#include "core/methods/ipm/stall.h"

#include <math.h>

/* A method has stalled when no measure has fallen to FALL times its lowest value in MAX_IDLE iterations. */
static const double FALL = 0.9;
enum {
    MAX_IDLE = 10
};

/* A measure matters down to this share of the tolerance, or with an absolute tolerance the second. So does
 * mu, while  sum t w > GAP_SHARE * gap. */
static const double RELATIVE_SHARE = 1e-2;
static const double ABSOLUTE_SHARE = 1e-8;
static const double GAP_SHARE = 1e-3;

/* The published schedule can spend many iterations on a point that rho and delta hold back. As in the paper's
 * tests of infeasibility, it goes on until  mu <= PUBLISHED_FALL * the first mu. */
static const double PUBLISHED_FALL = 1e-8;

/* A crawl is CRAWL_STEPS in a row below SHORT_STEP, at an error above FAR_ERROR. */
static const double SHORT_STEP = 0.1;
static const double FAR_ERROR = 1e-4;
enum {
    CRAWL_STEPS = 3,
    LINEAR_CRAWL_STEPS = 4, /* an LP often recovers by itself */
    MAX_CRAWLS = 3
};

StallWatch stall_watch(void)
{
    return (StallWatch){.lowest = {INFINITY, INFINITY, INFINITY, INFINITY}};
}

bool stall_is_reached(StallWatch *watch, const Iterate *iterate, const Settings *settings)
{
    const Progress *progress = &iterate->progress;
    double tol = settings->tol * (settings->abs_tol > 0.0 ? ABSOLUTE_SHARE : RELATIVE_SHARE);
    double size = iterate->layout.cost_scale * (1.0 + fabs(progress->objective));
    double products = progress->mu * iterate->layout.pairs.count;
    const double now[STALL_MEASURES] = {progress->primal, progress->dual, progress->mu, progress->error};
    const bool matters[STALL_MEASURES] = {progress->relative.primal > tol, progress->relative.dual > tol,
                                          products > larger(tol, GAP_SHARE * progress->relative.gap) * size,
                                          true};
    if (watch->first_mu == 0.0)
        watch->first_mu = progress->mu;
    if (settings->regularization != REGULARIZATION_PUBLISHED ||
        progress->mu <= PUBLISHED_FALL * watch->first_mu)
        watch->idle++;
    for (int k = 0; k < STALL_MEASURES; k++)
        if (now[k] < FALL * watch->lowest[k]) {
            watch->lowest[k] = now[k];
            watch->idle = matters[k] ? 0 : watch->idle;
        }
    return watch->idle > MAX_IDLE || progress->error == INFINITY;
}

bool stall_is_crawl(StallWatch *watch, const Step *step, bool linear)
{
    bool is_short =
        step->reach.primal < SHORT_STEP && step->reach.dual < SHORT_STEP && step->before.error > FAR_ERROR;
    watch->short_steps = is_short ? watch->short_steps + 1 : 0;
    if (watch->short_steps < (linear ? LINEAR_CRAWL_STEPS : CRAWL_STEPS) || watch->crawls == MAX_CRAWLS)
        return false;
    int crawls = watch->crawls + 1;
    *watch = stall_watch();
    watch->crawls = crawls;
    return true;
}
