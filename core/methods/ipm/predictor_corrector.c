#include "core/methods/ipm/predictor_corrector.h"

#include "core/methods/ipm/newton.h"

#include <math.h>

enum {
    MAX_ITERATIONS = 400,
    MAX_CORRECTORS = 6
};

/* A corrector aims at steps this much longer, and at products within these factors of the target. It is kept
 * if the steps gain that share. */
static const double STRETCH_FACTOR = 1.5, STRETCH = 0.1, LOW_PRODUCT = 0.1, HIGH_PRODUCT = 10.0,
                    LEAST_GAIN = 0.01;

/* A corrector is also tried at this share of its weight, and so on while that gains. */
static const double WEIGHT_FALL = 0.6;
enum {
    WEIGHT_TRIALS = 4
};

/* In an LP, with correctors to restore centrality, sigma need not exceed this. */
static const double MOST_SIGMA = 0.2;

/* Steps this long need no corrector. */
static const double LONG_ENOUGH = 0.9;

/* The primal residual may rest at this share of the gap, while it adds at most that share to it. */
static const double RESIDUAL_LEAD = 2e-7, RESIDUAL_WEIGHT = 0.1;

/* Modelled cost, for each pair, of the vector work around one solve. */
static const double PAIR_COST = 6.0;

/* Two correctors, and one more for each doubling of the cost of a factorization over that of a solve. */
static int affordable_correctors(const Ipm *ipm)
{
    const LdlSize *size = &kkt_size(ipm->kkt)->ldl;
    double ratio = size->factor_cost / (size->solve_cost + PAIR_COST * ipm->pairs + 1.0);
    return (int)clamp(2.0 + log2(ratio), 1.0, MAX_CORRECTORS);
}

/* trial_r = r plus what would move the products after longer steps into the band around the target. */
static void aim_at_band(const PredictorCorrector *state, const Ipm *ipm, Lengths lengths, double target)
{
    double primal = smaller(STRETCH_FACTOR * lengths.primal + STRETCH, 1.0),
           dual = smaller(STRETCH_FACTOR * lengths.dual + STRETCH, 1.0);
    double low = LOW_PRODUCT * target, high = HIGH_PRODUCT * target;
    const double *t = ipm->at.t, *w = ipm->at.w, *dt = ipm->step.t, *dw = ipm->step.w;
    double *restrict trial_r = state->trial_r;
    for (int p = 0; p < ipm->pairs; p++) {
        double product = (t[p] + primal * dt[p]) * (w[p] + dual * dw[p]);
        trial_r[p] = state->r[p] + larger(clamp(product, low, high) - product, -high);
    }
}

/* Makes the trial the best of a few blends of itself and the present direction (Colombo and Gondzio). */
static Lengths weigh_trial(PredictorCorrector *state, const Ipm *ipm)
{
    Lengths best = step_to_boundary(ipm, &state->trial);
    double best_weight = 1.0, weight = 1.0;
    for (int k = 0; k < WEIGHT_TRIALS; k++) {
        weight *= WEIGHT_FALL;
        Lengths lengths = step_to_boundary_between(ipm, &ipm->step, &state->trial, weight);
        if (lengths.primal * lengths.dual <= best.primal * best.dual)
            break;
        best = lengths;
        best_weight = weight;
    }
    if (best_weight < 1.0) {
        vector_blend(ipm_length(ipm), state->trial.x, best_weight, ipm->step.x);
        vector_blend(ipm->pairs, state->trial_r, best_weight, state->r);
    }
    return best;
}

static void adopt_trial(PredictorCorrector *state, Ipm *ipm)
{
    Variables direction = ipm->step;
    double *r = state->r;
    ipm->step = state->trial;
    state->r = state->trial_r;
    state->trial = direction;
    state->trial_r = r;
}

static void correct_centrality(PredictorCorrector *state, Ipm *ipm, double target)
{
    Lengths lengths = step_to_boundary(ipm, &ipm->step);
    for (int k = 0; k < state->correctors && smaller(lengths.primal, lengths.dual) < LONG_ENOUGH; k++) {
        aim_at_band(state, ipm, lengths, target);
        newton_solve(ipm, 1.0, state->trial_r, &state->trial);
        Lengths longer = weigh_trial(state, ipm);
        if (!(longer.primal * longer.dual >= (1.0 + LEAST_GAIN) * lengths.primal * lengths.dual))
            return;
        adopt_trial(state, ipm);
        lengths = longer;
    }
}

/* The share of the primal residual that is worth removing. Where the feasible set of an LP has no interior,
 * a residual that runs far ahead of the gap forces some slacks to zero too early, and their multipliers to
 * infinity. */
static double worth_removing(const Ipm *ipm)
{
    const Progress *progress = &ipm->progress;
    if (!problem_is_linear(ipm->problem) && kkt_replaced(ipm->kkt) == 0)
        return 1.0;
    double gap = progress->mu * ipm->pairs / ipm->task->scaling->cost / (1.0 + fabs(progress->objective));
    double kept = smaller(RESIDUAL_LEAD * smaller(gap, 1.0) / progress->relative.primal,
                          RESIDUAL_WEIGHT / progress->primal_weight);
    return kept < 1.0 ? 1.0 - kept : 0.0;
}

static Proposal propose(void *context, Ipm *ipm)
{
    PredictorCorrector *state = context;
    ipm->primal_share = worth_removing(ipm);
    double mu = ipm->progress.mu;
    for (int p = 0; p < ipm->pairs; p++)
        state->r[p] = -ipm->at.t[p] * ipm->at.w[p];
    newton_solve(ipm, 1.0, state->r, &ipm->step);
    if (ipm->refinements > 0)
        newton_refine(ipm, 1.0, state->r, &ipm->step);
    Lengths affine = step_to_boundary(ipm, &ipm->step);
    double ratio = clamp(step_complementarity(ipm, &ipm->step, affine) / mu, 0.0, 1.0);
    bool capped = state->correctors > 0 && problem_is_linear(ipm->problem);
    double target = smaller(ratio * ratio * ratio, capped ? MOST_SIGMA : 1.0) * mu;
    for (int p = 0; p < ipm->pairs; p++)
        state->r[p] += target - ipm->step.t[p] * ipm->step.w[p];
    newton_solve(ipm, 1.0, state->r, &ipm->step);
    correct_centrality(state, ipm, target);
    bool sound = newton_refine(ipm, 1.0, state->r, &ipm->step);
    Lengths lengths = step_guard_quadratic(ipm, &ipm->step, step_mehrotra(ipm, &ipm->step));
    return (Proposal){lengths, target, lengths.primal, sound};
}

IpmMethod predictor_corrector_method(PredictorCorrector *state)
{
    return (IpmMethod){.name = "pc",
                       .max_iterations = MAX_ITERATIONS,
                       .context = state,
                       .weighs_free_columns = true,
                       .propose = propose};
}

Error predictor_corrector_init(PredictorCorrector *state, Ipm *ipm)
{
    int asked = ipm->task->settings->correctors;
    state->correctors = asked == SETTING_AUTOMATIC ? affordable_correctors(ipm) : asked;
    state->r = arena_doubles(&ipm->arena, ipm->pairs);
    state->trial_r = arena_doubles(&ipm->arena, ipm->pairs);
    state->trial = ipm_variables(ipm);
    return ipm->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

Error predictor_corrector_run(Task *task)
{
    PredictorCorrector state;
    IpmMethod method = predictor_corrector_method(&state);
    Ipm ipm;
    Error error = ipm_begin(&ipm, task, &method);
    if (!error)
        error = predictor_corrector_init(&state, &ipm);
    if (!error)
        error = ipm_solve(&ipm, &method, START_RULE_CLOSE);
    ipm_free(&ipm);
    return error;
}
