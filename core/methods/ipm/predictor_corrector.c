#include "core/methods/ipm/predictor_corrector.h"

#include <math.h>

enum {
    MAX_ITERATIONS = 400,
    MAX_CORRECTORS = 6
};

/* A corrector aims at the step  min(STRETCH_FACTOR * step + STRETCH, 1),  with each product between
 * LOW_PRODUCT and HIGH_PRODUCT times the target. It is kept if  primal step * dual step  grows by MIN_GAIN.
 */
static const double STRETCH_FACTOR = 1.5;
static const double STRETCH = 0.1;
static const double LOW_PRODUCT = 0.1;
static const double HIGH_PRODUCT = 10.0;
static const double MIN_GAIN = 0.01;

/* A corrector is also tried with the weights WEIGHT_FALL^k, for k = 1 .. WEIGHT_TRIALS, while that gains. */
static const double WEIGHT_FALL = 0.6;
enum {
    WEIGHT_TRIALS = 4
};

/* In an LP, with correctors to restore centrality, sigma need not exceed this. */
static const double MAX_SIGMA = 0.2;

/* Steps this long need no corrector. */
static const double LONG_ENOUGH = 0.9;

/* Of the primal residual, a step keeps the share
 *     min(RESIDUAL_LEAD * min(relative gap, 1) / relative residual,  RESIDUAL_WEIGHT / primal_weight,  1). */
static const double RESIDUAL_LEAD = 2e-8;
static const double RESIDUAL_WEIGHT = 0.1;

/* Modelled cost, for each pair, of the vector work around one solve. */
static const double PAIR_COST = 6.0;

/* Two correctors, and one more for each doubling of the cost of a factorization over that of a solve. */
static int affordable_correctors(const Newton *newton)
{
    const LdlSize *size = &kkt_size(newton->kkt)->ldl;
    double ratio =
        size->factor_cost / (size->solve_cost + PAIR_COST * newton->iterate->layout.pairs.count + 1.0);
    return (int)clamp(2.0 + log2(ratio), 1.0, MAX_CORRECTORS);
}

/* trial_r = r plus what would move the products after longer steps into the band around the target. */
static void aim_at_band(const PredictorCorrector *state, const Iterate *iterate, const Variables *d,
                        Lengths lengths, double target)
{
    double primal = smaller(STRETCH_FACTOR * lengths.primal + STRETCH, 1.0);
    double dual = smaller(STRETCH_FACTOR * lengths.dual + STRETCH, 1.0);
    double low = LOW_PRODUCT * target, high = HIGH_PRODUCT * target;
    const double *t = iterate->at.t, *w = iterate->at.w;
    double *restrict trial_r = state->trial_r;
    for (Index p = 0; p < iterate->layout.pairs.count; p++) {
        double product = (t[p] + primal * d->t[p]) * (w[p] + dual * d->w[p]);
        trial_r[p] = state->r[p] + larger(clamp(product, low, high) - product, -high);
    }
}

/* Makes the trial the best of a few blends of itself and the direction d (Colombo and Gondzio). */
static Lengths weigh_trial(PredictorCorrector *state, const Iterate *iterate, const Variables *d)
{
    Lengths best = step_to_boundary(iterate, &state->trial);
    double best_weight = 1.0, weight = 1.0;
    for (int k = 0; k < WEIGHT_TRIALS; k++) {
        weight *= WEIGHT_FALL;
        Lengths lengths = step_to_boundary_between(iterate, d, &state->trial, weight);
        if (lengths.primal * lengths.dual <= best.primal * best.dual)
            break;
        best = lengths;
        best_weight = weight;
    }
    if (best_weight < 1.0) {
        vector_blend(variables_length(&iterate->layout), state->trial.x, best_weight, d->x);
        vector_blend(iterate->layout.pairs.count, state->trial_r, best_weight, state->r);
    }
    return best;
}

/* The trial and the direction change places. */
static void adopt_trial(PredictorCorrector *state, Variables *d)
{
    Variables direction = *d;
    double *r = state->r;
    *d = state->trial;
    state->r = state->trial_r;
    state->trial = direction;
    state->trial_r = r;
}

static void correct_centrality(PredictorCorrector *state, Newton *newton, double primal_share, double target,
                               Variables *d)
{
    const Iterate *iterate = newton->iterate;
    Lengths lengths = step_to_boundary(iterate, d);
    for (int k = 0; k < state->correctors && smaller(lengths.primal, lengths.dual) < LONG_ENOUGH; k++) {
        aim_at_band(state, iterate, d, lengths, target);
        newton_solve(newton, (NewtonRhs){1.0, primal_share, state->trial_r}, &state->trial);
        Lengths longer = weigh_trial(state, iterate, d);
        if (!(longer.primal * longer.dual >= (1.0 + MIN_GAIN) * lengths.primal * lengths.dual))
            return;
        adopt_trial(state, d);
        lengths = longer;
    }
}

/* The share of the primal residual that is worth removing. Where the feasible set of an LP has no interior,
 * a residual that runs far ahead of the gap forces some slacks to zero too early, and their multipliers to
 * infinity. */
static double worth_removing(const Iterate *iterate)
{
    const Layout *layout = &iterate->layout;
    const Progress *progress = &iterate->progress;
    if (!problem_is_linear(layout->problem))
        return 1.0;
    double gap = progress->mu * layout->pairs.count / layout->cost_scale / (1.0 + fabs(progress->objective));
    double kept = smaller(RESIDUAL_LEAD * smaller(gap, 1.0) / progress->relative.primal,
                          RESIDUAL_WEIGHT / progress->primal_weight);
    return kept < 1.0 ? 1.0 - kept : 0.0;
}

/* sigma mu, with  sigma = (mu after the affine step d / mu)^3. */
static double centring_target(const PredictorCorrector *state, const Iterate *iterate, const Variables *d)
{
    double mu = iterate->progress.mu;
    double ratio = clamp(step_complementarity(iterate, d, step_to_boundary(iterate, d)) / mu, 0.0, 1.0);
    bool capped = state->correctors > 0 && problem_is_linear(iterate->layout.problem);
    return smaller(ratio * ratio * ratio, capped ? MAX_SIGMA : 1.0) * mu;
}

static Proposal propose(void *context, Newton *newton, Variables *d)
{
    PredictorCorrector *state = context;
    const Iterate *iterate = newton->iterate;
    Index pairs = iterate->layout.pairs.count;
    NewtonRhs rhs = {1.0, worth_removing(iterate), state->r};

    for (Index p = 0; p < pairs; p++)
        state->r[p] = -iterate->at.t[p] * iterate->at.w[p];
    newton_solve(newton, rhs, d);
    /* Factors that needed refinement last time are likely to spoil the predictor too. */
    if (newton->refinements > 0)
        newton_refine(newton, rhs, d);

    double target = centring_target(state, iterate, d);
    for (Index p = 0; p < pairs; p++)
        state->r[p] += target - d->t[p] * d->w[p];
    newton_solve(newton, rhs, d);
    correct_centrality(state, newton, rhs.primal_share, target, d);

    rhs.r = state->r;
    bool sound = newton_refine(newton, rhs, d);
    Lengths lengths = step_guard_quadratic(iterate, d, step_mehrotra(iterate, d));
    return (Proposal){lengths, lengths, target, sound};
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
    state->correctors = asked == SETTING_AUTOMATIC ? affordable_correctors(&ipm->newton) : asked;
    state->r = arena_doubles(&ipm->arena, ipm->iterate.layout.pairs.count);
    state->trial_r = arena_doubles(&ipm->arena, ipm->iterate.layout.pairs.count);
    state->trial = variables_new(&ipm->iterate.layout, &ipm->arena);
    return ipm->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

Error predictor_corrector_run(const Task *task)
{
    PredictorCorrector state;
    IpmMethod method = predictor_corrector_method(&state);
    Ipm ipm;
    Error error = ipm_begin(&ipm, task, &method, task->start, START_RULE_CLOSE);
    if (!error)
        error = predictor_corrector_init(&state, &ipm);
    if (!error)
        error = ipm_iterate(&ipm, &method);
    ipm_free(&ipm);
    return error;
}
