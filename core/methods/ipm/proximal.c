#include "core/methods/ipm/proximal.h"

#include <math.h>

static const double FIRST_LEVEL = 1e-8;
static const double FIXED_LEVEL = 1e-10; /* of --regularization fixed */

/* After each step,  level = max(level / DECREASE, floor). */
static const double DECREASE = 10.0;
static const double RHO_FLOOR = 1e-12;
static const double DELTA_FLOOR = 1e-11;
static const double HOLDING_FLOOR = 1e-20; /* of either, while it holds its residual up */

/* With e the term that the regularization adds to a residual, that is held up if
 *     residual > SLOW_FALL * residual before,  e > HOLDING_SHARE * residual,  its error > MATTERING_SHARE *
 * error. */
static const double SLOW_FALL = 0.1;
static const double HOLDING_SHARE = 0.3;
static const double MATTERING_SHARE = 0.1;

/* After a factorization that was no good, while the geometric mean of the levels is within MAX_LEVEL. */
static const double INCREASE = 100.0;
static const double GENTLE_INCREASE = 10.0; /* of the level that would hold up the larger residual */
static const double MAX_LEVEL = 1e-2;

/* Section 7 of Friedlander and Orban: rho = delta, with the same DECREASE and INCREASE. */
static const double PUBLISHED_FIRST = 1.0;
static const double PUBLISHED_FLOOR = 1e-8;
enum {
    PUBLISHED_MAX_INCREASES = 5
};

/* rho = level * |y| / |x|  and  delta = level * |x| / |y|,  so that neither depends on the model's units. */
static void apply_levels(Proximal *proximal, const Iterate *iterate)
{
    double balance = point_balance(&iterate->point);
    proximal->now = (Regularizers){proximal->level.rho * balance, proximal->level.delta / balance};
}

Proximal proximal_begin(const Iterate *iterate, const Settings *settings)
{
    Regularization schedule = settings->regularization;
    if (schedule == REGULARIZATION_PUBLISHED)
        return (Proximal){.now = {PUBLISHED_FIRST, PUBLISHED_FIRST}, .schedule = schedule};
    double level = schedule == REGULARIZATION_FIXED ? FIXED_LEVEL : FIRST_LEVEL;
    Proximal proximal = {.level = {level, level}, .schedule = schedule};
    apply_levels(&proximal, iterate);
    return proximal;
}

static bool is_held(double residual, double before, double term)
{
    return residual > SLOW_FALL * before && term > HOLDING_SHARE * residual;
}

static double decreased(double level, double floor)
{
    return smaller(level, larger(level / DECREASE, floor));
}

void proximal_update(Proximal *proximal, const Iterate *iterate, const Step *step)
{
    const Progress *now = &iterate->progress;
    double primal_term =
        proximal->now.delta * step->lengths.primal * vector_norm_inf(iterate->layout.m, step->direction.y);
    double dual_term =
        proximal->now.rho * step->lengths.dual * vector_norm_inf(iterate->layout.n, step->direction.x);
    double matters = iterate->fine ? 0.0 : MATTERING_SHARE * now->error;
    bool primal = now->primal_error > matters && is_held(now->primal, step->before.primal, primal_term);
    bool dual = now->dual_error > matters && is_held(now->dual, step->before.dual, dual_term);
    proximal->primal_held = primal ? proximal->primal_held + 1 : 0;
    proximal->increases = proximal->increased ? proximal->increases + 1 : 0;
    proximal->increased = false;

    if (proximal->schedule == REGULARIZATION_PUBLISHED)
        proximal->now.rho = proximal->now.delta = decreased(proximal->now.rho, PUBLISHED_FLOOR);
    if (proximal->schedule != REGULARIZATION_DECREASING)
        return;
    proximal->level.rho = decreased(proximal->level.rho, dual ? HOLDING_FLOOR : RHO_FLOOR);
    proximal->level.delta = decreased(proximal->level.delta, primal ? HOLDING_FLOOR : DELTA_FLOOR);
    apply_levels(proximal, iterate);
}

bool proximal_increase(Proximal *proximal, const Progress *progress)
{
    proximal->increased = true;
    if (proximal->schedule == REGULARIZATION_PUBLISHED) {
        proximal->now.rho = proximal->now.delta = INCREASE * proximal->now.rho;
        return true;
    }
    if (proximal->level.rho * proximal->level.delta > MAX_LEVEL * MAX_LEVEL)
        return false;
    bool primal_lags = progress->primal_error > progress->dual_error;
    double for_rho = primal_lags ? INCREASE : GENTLE_INCREASE;
    double for_delta = primal_lags ? GENTLE_INCREASE : INCREASE;
    proximal->level.rho *= for_rho;
    proximal->level.delta *= for_delta;
    proximal->now.rho *= for_rho;
    proximal->now.delta *= for_delta;
    return true;
}

bool proximal_has_failed(const Proximal *proximal)
{
    return proximal->schedule == REGULARIZATION_PUBLISHED && proximal->increases >= PUBLISHED_MAX_INCREASES;
}
