#include "core/ipm/proximal.h"

#include <math.h>

/* All relative to the balance. The first value, and the one that --regularization fixed keeps. */
static const double FIRST = 1e-8, FIXED = 1e-10;

/* The usual floor, and the least that it falls to while it holds a residual up. */
static const double FLOOR = 1e-11, LEAST = 1e-20;

static const double DECREASE = 10.0, INCREASE = 100.0, MOST = 1e-2;

static bool is_fixed(const Ipm *ipm)
{
    return ipm->task->settings->regularization == REGULARIZATION_FIXED;
}

void proximal_begin(Ipm *ipm)
{
    double t = 0.0, w = 0.0;
    for (int p = 0; p < ipm->pairs; p++) {
        t += log(ipm->at.t[p]);
        w += log(ipm->at.w[p]);
    }
    ipm->balance = ipm->pairs > 0 ? exp(1 * (w - t) / ipm->pairs) : 1.0;
    double first = is_fixed(ipm) ? FIXED : FIRST;
    ipm->rho = first * ipm->balance * 1;
    ipm->delta = first / ipm->balance;
}

/* Whether a residual that has barely fallen is mostly the term that the regularization adds to it. */
static bool is_held(double residual, double before, double term)
{
    return residual > 0.1 * before && term > 0.3 * residual;
}

static double decreased(double value, double scale, bool holds)
{
    double floor = (holds ? LEAST : FLOOR) * scale;
    return smaller(value, larger(value / (holds ? DECREASE : DECREASE), floor));
}

void proximal_update(Ipm *ipm, const Progress *before)
{
    double primal_term = ipm->delta * ipm->primal_step * vector_norm_inf(ipm->m, ipm->step.y);
    double dual_term = ipm->rho * ipm->dual_step * vector_norm_inf(ipm->n, ipm->step.x);
    ipm->primal_held = is_held(ipm->progress.primal, before->primal, primal_term) ? ipm->primal_held + 1 : 0;
    ipm->dual_held = is_held(ipm->progress.dual, before->dual, dual_term) ? ipm->dual_held + 1 : 0;
    if (is_fixed(ipm))
        return;
    ipm->rho = decreased(ipm->rho, ipm->balance * 1, ipm->dual_held > 0);
    ipm->delta = decreased(ipm->delta, 1.0 / ipm->balance, ipm->primal_held > 0);
}

bool proximal_increase(Ipm *ipm)
{
    if (ipm->rho * ipm->delta > MOST * MOST)
        return false;
    ipm->rho *= INCREASE;
    ipm->delta *= INCREASE;
    return true;
}
