#include "core/methods/ipm/proximal.h"

#include "core/methods/ipm/tuning.h"

#include <math.h>

/* Section 7 of Friedlander and Orban: rho and delta fall by DECREASE with each step, and grow by INCREASE
 * after a failed factorization. As published, they are equal. */
static const double DECREASE = 10.0;
static const double INCREASE = 100.0;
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
    double level = schedule == REGULARIZATION_FIXED ? IPM.reg_fixed : IPM.reg_init;
    Proximal proximal = {.level = {level, level}, .schedule = schedule};
    apply_levels(&proximal, iterate);
    return proximal;
}

static bool is_dominated(double residual, double before, double term)
{
    return residual > IPM.slow_rate * before && term > IPM.dominance * residual;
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
    double relevant = iterate->extended ? 0.0 : IPM.relevance * now->error;
    bool primal = now->primal_error > relevant && is_dominated(now->primal, step->before.primal, primal_term);
    bool dual = now->dual_error > relevant && is_dominated(now->dual, step->before.dual, dual_term);
    proximal->increases = proximal->increased ? proximal->increases + 1 : 0;
    proximal->increased = false;

    if (proximal->schedule == REGULARIZATION_PUBLISHED)
        proximal->now.rho = proximal->now.delta = decreased(proximal->now.rho, PUBLISHED_FLOOR);
    if (proximal->schedule != REGULARIZATION_DECREASING)
        return;
    Regularizers needed = {IPM.forgetting * proximal->needed.rho, IPM.forgetting * proximal->needed.delta};
    proximal->needed = needed;
    proximal->level.rho =
        decreased(proximal->level.rho, dual ? IPM.reg_lower_limit : larger(IPM.rho_lower_limit, needed.rho));
    proximal->level.delta = decreased(
        proximal->level.delta, primal ? IPM.reg_lower_limit : larger(IPM.delta_lower_limit, needed.delta));
    apply_levels(proximal, iterate);
}

void proximal_increase(Proximal *proximal, const Progress *progress)
{
    proximal->increased = true;
    if (proximal->schedule == REGULARIZATION_PUBLISHED) {
        proximal->now.rho = proximal->now.delta = INCREASE * proximal->now.rho;
        return;
    }
    /* The one that would dominate the larger residual gets back only one step's decrease. */
    bool primal_lags = progress->primal_error > progress->dual_error;
    double for_rho = primal_lags ? INCREASE : DECREASE;
    double for_delta = primal_lags ? DECREASE : INCREASE;
    proximal->level.rho *= for_rho;
    proximal->level.delta *= for_delta;
    proximal->needed = proximal->level;
    proximal->now.rho *= for_rho;
    proximal->now.delta *= for_delta;
}

bool proximal_has_failed(const Proximal *proximal)
{
    return proximal->schedule == REGULARIZATION_PUBLISHED && proximal->increases >= PUBLISHED_MAX_INCREASES;
}
