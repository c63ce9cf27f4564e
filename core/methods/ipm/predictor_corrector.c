#include "core/methods/ipm/predictor_corrector.h"

#include "core/methods/ipm/merit_step.h"
#include "core/methods/ipm/tuning.h"

#include <math.h>

enum {
    MAX_ITERATIONS = 400
};

/* Modelled cost, for each pair, of the vector work around one solve. */
static const double PAIR_COST = 6.0;

/* Two correctors, and one more for each doubling of the cost of a factorization over that of a solve. */
static int affordable_correctors(const Newton *newton)
{
    const LdlSize *size = &kkt_size(newton->kkt)->ldl;
    double ratio =
        size->factor_cost / (size->solve_cost + PAIR_COST * newton->iterate->layout.pairs.count + 1.0);
    int correctors = 1;
    while (correctors < IPM.max_correctors && ratio >= power_of_two(correctors - 1))
        correctors++;
    return correctors;
}

/* The inputs of r, the right side of the complementarity equations. */
typedef struct {
    const PredictorCorrector *state;
    const Iterate *iterate;
    const Variables *d;
    Lengths lengths;
    double target;
} RhsInputs;

static SIMD_PROCEDURE(predictor_rhs, (const void *context, Stretch pairs), (context, pairs))
{
    const RhsInputs *inputs = context;
    const double *t = inputs->iterate->at.t, *w = inputs->iterate->at.w;
    double *restrict r = inputs->state->r;
    for (Index p = pairs.begin; p < pairs.end; p++)
        r[p] = -t[p] * w[p];
}

static SIMD_PROCEDURE(corrector_rhs, (const void *context, Stretch pairs), (context, pairs))
{
    const RhsInputs *inputs = context;
    const double *dt = inputs->d->t, *dw = inputs->d->w, target = inputs->target;
    double *restrict r = inputs->state->r;
    for (Index p = pairs.begin; p < pairs.end; p++)
        r[p] += target - dt[p] * dw[p];
}

/* trial_r = r plus what would move the products after longer steps into the band around the target. */
static SIMD_PROCEDURE(centrality_rhs, (const void *context, Stretch pairs), (context, pairs))
{
    const RhsInputs *inputs = context;
    double primal = smaller(IPM.step_factor * inputs->lengths.primal + IPM.step_increase, 1.0);
    double dual = smaller(IPM.step_factor * inputs->lengths.dual + IPM.step_increase, 1.0);
    double low = 1.0 / IPM.band * inputs->target, high = IPM.band * inputs->target;
    const double *t = inputs->iterate->at.t, *w = inputs->iterate->at.w, *dt = inputs->d->t,
                 *dw = inputs->d->w;
    const double *r = inputs->state->r;
    double *restrict trial_r = inputs->state->trial_r;
    for (Index p = pairs.begin; p < pairs.end; p++) {
        double product = (t[p] + primal * dt[p]) * (w[p] + dual * dw[p]);
        trial_r[p] = r[p] + larger(clamp(product, low, high) - product, -high);
    }
}

/* The best of the trial, whose steps are in *lengths, and a few blends of it with the direction d (Colombo
 * and Gondzio). Returns the trial's weight in that. */
static double weigh_trial(const PredictorCorrector *state, const Iterate *iterate, const Variables *d,
                          Lengths *lengths)
{
    double weight[STEP_BLENDS] = {IPM.corrector_weight}, best = 1.0;
    Lengths blended[STEP_BLENDS];
    for (int k = 1; k < STEP_BLENDS; k++)
        weight[k] = IPM.corrector_weight * weight[k - 1];
    step_to_boundary_between(iterate, d, &state->trial, weight, blended);
    for (int k = 0; k < STEP_BLENDS && blended[k].primal * blended[k].dual > lengths->primal * lengths->dual;
         k++) {
        *lengths = blended[k];
        best = weight[k];
    }
    return best;
}

typedef struct {
    const RhsInputs *inputs;
    double weight;
} Blend;

static void blend_section(void *context, int s)
{
    const Blend *blend = context;
    const PredictorCorrector *state = blend->inputs->state;
    const Section *section = &blend->inputs->iterate->layout.section[s];
    const Variables *d = blend->inputs->d;
    Stretch own = section->entries;
    vector_blend(own.end - own.begin, state->trial.x + own.begin, blend->weight, d->x + own.begin);
    for (int g = 0; g < 2; g++) {
        own = section->pairs[g];
        vector_blend(own.end - own.begin, state->trial.t + own.begin, blend->weight, d->t + own.begin);
        vector_blend(own.end - own.begin, state->trial.w + own.begin, blend->weight, d->w + own.begin);
        vector_blend(own.end - own.begin, state->trial_r + own.begin, blend->weight, state->r + own.begin);
    }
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

static void correct_centrality(PredictorCorrector *state, Newton *newton, double primal_fraction,
                               double target, Variables *d)
{
    const Iterate *iterate = newton->iterate;
    const Products *products = iterate->layout.products;
    RhsInputs inputs = {state, iterate, d, newton->boundary, target};
    for (int k = 0;
         k < state->correctors && smaller(inputs.lengths.primal, inputs.lengths.dual) < IPM.long_step; k++) {
        newton_solve(newton, (NewtonRhs){1.0, primal_fraction, state->trial_r, centrality_rhs, &inputs},
                     &state->trial);
        Lengths longer = newton->boundary;
        double weight = weigh_trial(state, iterate, d, &longer);
        if (!(longer.primal * longer.dual >=
              (1.0 + IPM.min_gain) * inputs.lengths.primal * inputs.lengths.dual))
            return;
        if (weight < 1.0)
            team_share(products->team, products->sections, blend_section, &(Blend){&inputs, weight});
        adopt_trial(state, d);
        inputs.lengths = longer;
    }
}

/* The fraction of the primal residual that is worth removing. Where the feasible set of an LP has no
 * interior, a residual that runs far ahead of the gap forces some slacks to zero too early, and their
 * multipliers to infinity. */
static double fraction_to_remove(const Iterate *iterate)
{
    const Layout *layout = &iterate->layout;
    const Progress *progress = &iterate->progress;
    if (!problem_is_linear(layout->problem))
        return 1.0;
    double gap = progress->mu * layout->pairs.count / layout->cost_scale / (1.0 + fabs(progress->objective));
    double kept = smaller(IPM.residual_lead * smaller(gap, 1.0) / progress->relative.primal,
                          IPM.negligible / progress->primal_weight);
    return kept < 1.0 ? 1.0 - kept : 0.0;
}

/* sigma mu, with  sigma = (mu after the affine step d / mu)^3. */
static double centring_target(const PredictorCorrector *state, const Newton *newton, const Variables *d)
{
    const Iterate *iterate = newton->iterate;
    double mu = iterate->progress.mu;
    double ratio = larger(step_complementarity(iterate, d, newton->boundary) / mu, 0.0);
    bool capped = state->correctors > 0 && problem_is_linear(iterate->layout.problem);
    return smaller(ratio * ratio * ratio, capped ? IPM.max_sigma : state->published ? INFINITY : 1.0) * mu;
}

static Lengths step_lengths(const PredictorCorrector *state, const Iterate *iterate, const Variables *d,
                            double primal_fraction)
{
    if (state->step_rule == STEP_RULE_MERIT)
        return merit_step(iterate, d, primal_fraction, step_fraction(iterate, d));
    if (state->published)
        return step_published_mehrotra(iterate, d, state->authors_code);
    return step_guard_quadratic(iterate, d, step_mehrotra(iterate, d));
}

static Proposal propose(void *context, Newton *newton, Variables *d)
{
    PredictorCorrector *state = context;
    const Iterate *iterate = newton->iterate;
    RhsInputs inputs = {.state = state, .iterate = iterate, .d = d};
    NewtonRhs rhs = {1.0, state->published ? 1.0 : fraction_to_remove(iterate), state->r, predictor_rhs,
                     &inputs};
    newton_solve(newton, rhs, d);
    /* Factors that needed much refinement last time are likely to spoil the predictor too. */
    if (newton->refinements > IPM.few_refinements)
        newton_refine(newton, rhs, d);

    double target = inputs.target = centring_target(state, newton, d);
    rhs.set_r = corrector_rhs;
    newton_solve(newton, rhs, d);
    correct_centrality(state, newton, rhs.primal_fraction, target, d);

    rhs.r = state->r;
    bool accurate = newton_refine(newton, rhs, d);
    Lengths lengths = step_lengths(state, iterate, d, rhs.primal_fraction);
    return (Proposal){lengths, lengths, target, accurate};
}

IpmMethod predictor_corrector_method(PredictorCorrector *state)
{
    return (IpmMethod){.name = "pc",
                       .max_iterations = MAX_ITERATIONS,
                       .context = state,
                       .weighs_free_columns = true,
                       .propose = propose};
}

StartRule predictor_corrector_start_rule(const Settings *settings)
{
    return settings->start_rule == START_RULE_MEHROTRA ? START_RULE_CLOSE : settings->start_rule;
}

Error predictor_corrector_init(PredictorCorrector *state, Ipm *ipm)
{
    int asked = ipm->task->settings->correctors;
    int automatic = ipm->published ? 0 : affordable_correctors(&ipm->newton);
    state->correctors = asked == SETTING_AUTOMATIC ? automatic : asked;
    state->published = ipm->published;
    state->authors_code = ipm->task->settings->authors_code;
    state->step_rule = ipm->task->settings->step_rule;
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
    Error error = ipm_begin(&ipm, task, &method, task->start, predictor_corrector_start_rule(task->settings));
    if (!error)
        error = predictor_corrector_init(&state, &ipm);
    if (!error)
        error = ipm_iterate(&ipm, &method);
    ipm_free(&ipm);
    return error;
}
