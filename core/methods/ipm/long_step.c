#include "core/methods/ipm/long_step.h"

#include "core/methods/ipm/loop.h"
#include "core/methods/ipm/newton.h"

enum {
    MAX_ITERATIONS = 1000
};

/* sigma = min(0.1, 100 mu), as in section 6.3. */
static double target(const Ipm *ipm)
{
    double mu = ipm->progress.mu;
    return smaller(0.1, 100.0 * mu) * mu;
}

static Proposal propose(void *context, Ipm *ipm)
{
    double *r = *(double **)context, aim = target(ipm);
    for (int p = 0; p < ipm->pairs; p++)
        r[p] = aim - ipm->at.t[p] * ipm->at.w[p];
    newton_solve(ipm, 1.0, r, &ipm->step);
    bool sound = newton_refine(ipm, 1.0, r, &ipm->step);
    Lengths lengths = step_fraction(ipm, &ipm->step);
    if (ipm->task->settings->equal_steps)
        lengths.primal = lengths.dual = smaller(lengths.primal, lengths.dual);
    lengths = step_guard_quadratic(ipm, &ipm->step, lengths);
    return (Proposal){lengths, aim, lengths.primal, sound};
}

Error long_step_run(Task *task)
{
    double *r = NULL;
    IpmMethod method = {"long-step", MAX_ITERATIONS, &r, propose, .target = target};
    Ipm ipm;
    Error error = ipm_begin(&ipm, task, &method);
    if (!error) {
        r = arena_doubles(&ipm.arena, ipm.pairs);
        error = r ? ipm_solve(&ipm, &method, START_RULE_MEHROTRA) : ERROR_MEMORY;
    }
    ipm_free(&ipm);
    return error;
}
