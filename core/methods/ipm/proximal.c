#include "core/methods/ipm/proximal.h"

#include <math.h>

/* The first level, and the one that --regularization fixed keeps. */
static const double FIRST = 1e-8, FIXED = 1e-10;

/* The usual floors, and the least that a level falls to while it holds a residual up. */
static const double RHO_FLOOR = 1e-12, DELTA_FLOOR = 1e-11, LEAST = 1e-20;

/* The multipliers of dependent rows can drift far. For rho, those of an LP count as at most this many times
 * its costs. */
static const double MOST_OVER_COSTS = 1e3;

/* A free column has the weight of a box around it, times this share. */
static const double FREE_SHARE = 1e-4;

/* The increase is gentle for the level that would hold up the larger residual. */
static const double DECREASE = 10.0, INCREASE = 100.0, GENTLE_INCREASE = 10.0, MOST = 1e-2;

/* A residual is held up if a step leaves this share of it, and the regularization adds that share. It is
 * looked at if it makes up the third share of the error. */
static const double SLOW_FALL = 0.1, HOLDING_SHARE = 0.3, MATTERING_SHARE = 0.1;

static bool is_fixed(const Ipm *ipm)
{
    return ipm->task->settings->regularization == REGULARIZATION_FIXED;
}

/* rho turns a change of x into one of the gradient, and delta a change of y into one of Ax. So both levels
 * are taken relative to the size of the multipliers over that of the values. */
static void apply_levels(Ipm *ipm)
{
    double balance = point_balance(&(Point){ipm->m, ipm->n, ipm->at.x, ipm->at.y, ipm->z});
    double most = problem_is_linear(ipm->problem)
                      ? MOST_OVER_COSTS * point_balance(&(Point){0, ipm->n, ipm->at.x, NULL, ipm->problem->c})
                      : INFINITY;
    ipm->rho = ipm->rho_level * smaller(balance, most);
    ipm->delta = ipm->delta_level / balance;
}

void proximal_begin(Ipm *ipm)
{
    ipm->rho_level = ipm->delta_level = is_fixed(ipm) ? FIXED : FIRST;
    ipm->primal_held = ipm->dual_held = 0;
    apply_levels(ipm);
}

/* Whether a residual that has barely fallen is mostly the term that the regularization adds to it. */
static bool is_held(double residual, double before, double term)
{
    return residual > SLOW_FALL * before && term > HOLDING_SHARE * residual;
}

static double decreased(double value, double floor)
{
    return smaller(value, larger(value / DECREASE, floor));
}

void proximal_update(Ipm *ipm, const Progress *before)
{
    double primal_term = ipm->delta * ipm->primal_step * vector_norm_inf(ipm->m, ipm->step.y);
    double dual_term = ipm->rho * ipm->dual_step * vector_norm_inf(ipm->n, ipm->step.x);
    const Progress *now = &ipm->progress;
    double matters = MATTERING_SHARE * (ipm->task->settings->abs_tol > 0.0 ? 0.0 : now->error);
    bool primal = now->primal_error > matters && is_held(now->primal, before->primal, primal_term);
    bool dual = now->dual_error > matters && is_held(now->dual, before->dual, dual_term);
    ipm->primal_held = primal ? ipm->primal_held + 1 : 0;
    ipm->dual_held = dual ? ipm->dual_held + 1 : 0;
    if (is_fixed(ipm))
        return;
    ipm->rho_level = decreased(ipm->rho_level, ipm->dual_held > 0 ? LEAST : RHO_FLOOR);
    ipm->delta_level = decreased(ipm->delta_level, ipm->primal_held > 0 ? LEAST : DELTA_FLOOR);
    apply_levels(ipm);
}

void proximal_weigh_free_columns(const Ipm *ipm, double *p)
{
    const double *x = ipm->at.x;
    double typical = ipm->free_count > 0 ? vector_dot(ipm->n, x, x) / ipm->n + 1e-6 : 0.0;
    for (int f = 0; f < ipm->free_count; f++) {
        Index j = ipm->free[f];
        p[j] += FREE_SHARE * ipm->progress.mu / (x[j] * x[j] + typical);
    }
}

bool proximal_increase(Ipm *ipm)
{
    if (ipm->rho_level * ipm->delta_level > MOST * MOST)
        return false;
    bool primal_lags = ipm->progress.primal_error > ipm->progress.dual_error;
    double for_rho = primal_lags ? INCREASE : GENTLE_INCREASE;
    double for_delta = primal_lags ? GENTLE_INCREASE : INCREASE;
    ipm->rho_level *= for_rho;
    ipm->delta_level *= for_delta;
    ipm->rho *= for_rho;
    ipm->delta *= for_delta;
    return true;
}
