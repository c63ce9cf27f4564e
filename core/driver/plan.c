/* Read it from plan_make, at the end. */
#include "core/driver/plan.h"

#include "core/driver/methods.h"

#include <stdio.h>

/* The budgets, in the work of an interior-point solve. A basis also spares presolve and the crossover, and a
 * start earns its second part by being near. */
static const struct {
    Budget basis, resolve, first_start, simplex_first, simplex_trial, pdhg_trial, near_crossover,
        simplex_fallback, cheap_crossover;
} BUDGETS = {
    .basis = {.fraction = 3.0},
    .resolve = {.fraction = 1.0},
    .first_start = {.fraction = 0.15, .earned = 0.85},
    .simplex_first = {.fraction = 3.0},
    .simplex_trial = {.fraction = 0.05, .earned = 0.8},
    .pdhg_trial = {.fraction = 0.12, .earned = 0.5},
    .near_crossover = {.fraction = 4.0},
    .simplex_fallback = {.fraction = 8.0, .earned = 20.0},
    .cheap_crossover = {.fraction = 0.15},
};

/* Up to these sizes of a QP, the dual active-set method is faster than pc. It stores A as a dense matrix. */
static const struct {
    long columns, columns_if_q_is_dense, entries;
} DENSE = {.columns = 64, .columns_if_q_is_dense = 128, .entries = 500000};

#define ADD(plan, ...) ((plan)->steps[(plan)->count++] = (PlanStep){.action = __VA_ARGS__})

static void refuse_unless_fit(Plan *plan, const Features *features, const Settings *settings,
                              const Method *method)
{
    if (method->linear && !features->linear)
        snprintf(
            plan->refusal, sizeof plan->refusal,
            "the objective is quadratic, and method simplex needs a linear one; use auto, or working-set "
            "for a method of the same kind");
    else if (!features->convex && !settings->nonconvex)
        snprintf(plan->refusal, sizeof plan->refusal,
                 "the objective is not convex (not concave, when maximising); --nonconvex accepts a local "
                 "solution");
    else if (!features->convex && !method->local)
        snprintf(plan->refusal, sizeof plan->refusal,
                 "the objective is not convex, and method %s needs a convex one; use auto, trust-region, "
                 "working-set, newton-barrier or newton-affine",
                 method->name);
}

static Origin start_of(const Features *features)
{
    return features->has_start ? FROM_START : FROM_SCRATCH;
}

static void add_warm_start(Plan *plan, const Features *features, const Settings *settings)
{
    if (features->has_basis && features->linear) {
        ADD(plan, DO_SIMPLEX, ON_MODEL, FROM_BASIS, .budget = BUDGETS.basis, .limits = LIMIT_TRIAL);
    } else if (features->has_start) {
        if (!settings->crossover)
            ADD(plan, DO_CHECK_START, ON_MODEL, FROM_START, .when = IF_UNSOLVED);
        /* The factors of the whole model serve the next solve, whatever presolve would remove there. */
        ADD(plan, DO_WARM_START, features->is_resolve ? ON_WHOLE : ON_PRESOLVED, FROM_START,
            .limits = LIMIT_BOTH,
            .budget = features->is_resolve && !features->linear ? BUDGETS.resolve : BUDGETS.first_start);
    }
}

static bool ends_at_vertex(const Features *features, const Settings *settings)
{
    return settings_need_vertex(settings) || features->rows + features->columns <= PLAN_SMALL;
}

/* The last iteration, and the check of its point, do nothing for a crossover. So the method pauses for that.
 * If it fails, the method goes on, or starts afresh. */
static void add_linear_ipm(Plan *plan, const Features *features, const Settings *settings)
{
    bool crosses = !settings->no_crossover;
    ADD(plan, DO_HYBRID, ON_PRESOLVED, FROM_BEST, IF_HAS_POINT, .limits = LIMIT_BOTH, .may_pause = crosses);
    ADD(plan, DO_HYBRID, ON_PRESOLVED, .limits = LIMIT_BOTH, .may_pause = crosses);
    if (!crosses)
        return;
    ADD(plan, DO_CROSSOVER, ON_PRESOLVED, FROM_BEST, IF_PAUSED,
        ends_at_vertex(features, settings) ? BUDGETS.near_crossover : BUDGETS.cheap_crossover,
        .is_optional = true);
    ADD(plan, DO_HYBRID, ON_PRESOLVED, .when = IF_HAS_PAUSED, .limits = LIMIT_BOTH);
}

static bool suits_dense_factors(const Features *features)
{
    long n = features->columns;
    return !features->linear && !features->only_nearly_convex && n * features->rows <= DENSE.entries &&
           n <= (2 * features->q_entries > n * n ? DENSE.columns_if_q_is_dense : DENSE.columns);
}

static void add_auto(Plan *plan, const Features *features, const Settings *settings)
{
    add_warm_start(plan, features, settings);
    const char *small = "Presolve   none, for so small a model";
    bool tries_simplex = features->linear && plan->count == 0 && !settings->no_crossover;
    if (tries_simplex && features->rows <= PLAN_FEW_ROWS && features->columns <= PLAN_FEW_COLUMNS)
        ADD(plan, DO_SIMPLEX, ON_MODEL, .limits = LIMIT_TRIAL, .note = small);
    else if (tries_simplex)
        ADD(plan, DO_SIMPLEX, ON_PRESOLVED, FROM_SCRATCH, IF_FEW_ROWS, BUDGETS.simplex_first,
            .limits = LIMIT_TRIAL);
    if (tries_simplex && features->rows + features->columns >= PLAN_LARGE)
        ADD(plan, DO_SIMPLEX, ON_PRESOLVED, FROM_SCRATCH, IF_LARGE, BUDGETS.simplex_trial,
            .limits = LIMIT_TRIAL);
    if (suits_dense_factors(features))
        ADD(plan, DO_DENSE, ON_MODEL, .limits = LIMIT_TRIAL, .note = small);
    Origin start = features->has_basis && features->linear ? FROM_SCRATCH : start_of(features);
    ADD(plan, DO_PDHG, ON_PRESOLVED, start, IF_EXPENSIVE_FACTOR, BUDGETS.pdhg_trial, .limits = LIMIT_TRIAL);
    if (features->linear) {
        add_linear_ipm(plan, features, settings);
    } else {
        ADD(plan, DO_HYBRID, ON_PRESOLVED, .limits = LIMIT_BOTH);
        ADD(plan, DO_POLISH_X, ON_PRESOLVED, FROM_BEST, .when = IF_X_UNCERTAIN);
    }
    ADD(plan, DO_PDHG, ON_PRESOLVED, FROM_BEST, IF_NO_ROOM,
        .note = "The factor does not fit in memory; going on with pdhg");
}

static void add_simplex(Plan *plan, const Features *features)
{
    if (features->has_basis) {
        ADD(plan, DO_SIMPLEX, ON_MODEL, FROM_BASIS, .when = IF_UNSOLVED);
        ADD(plan, DO_SIMPLEX, ON_PLAIN, .note = "The basis led to a stall; starting afresh");
    } else {
        ADD(plan, DO_SIMPLEX, ON_PLAIN, start_of(features), .when = IF_UNSOLVED);
    }
    ADD(plan, DO_SIMPLEX, ON_MODEL, FROM_SCRATCH, IF_STALLED_PRESOLVED, .is_fallback = true,
        .note = "Trying again without presolve");
}

/* Runs a named method again from its own point, if a start near the boundary can stall it. */
static void add_restart(Plan *plan, const Features *features, const Method *method, ModelForm form)
{
    if (method->needs_interior && features->has_start)
        ADD(plan, DO_NAMED_METHOD, form, FROM_SCRATCH, IF_STALLED, .is_fallback = true,
            .note = "The start led to a stall; starting afresh");
}

/* Each retry changes what can have spoiled the attempts before it. */
static void add_retries(Plan *plan, const Features *features, const Method *method)
{
    const char *extended = "Trying again in extended precision, without presolve";
    if (method->run) {
        ADD(plan, DO_NAMED_METHOD, ON_EXTENDED, start_of(features), IF_STALLED, .note = extended);
        add_restart(plan, features, method, ON_EXTENDED);
        ADD(plan, DO_POLISH, ON_EXTENDED, FROM_BEST, .when = IF_STALLED);
        return;
    }
    if (features->linear)
        ADD(plan, DO_SIMPLEX, ON_PLAIN, .budget = BUDGETS.simplex_fallback, .limits = LIMIT_TRIAL,
            .note = "Trying again with the simplex method");
    ADD(plan, DO_PC, ON_EXTENDED, .limits = LIMIT_BOTH, .note = extended);
    ADD(plan, DO_POLISH, ON_EXTENDED, FROM_BEST, .when = IF_HAS_POINT);
    ADD(plan, DO_FAR_ARC, ON_PLAIN, .note = "Trying again from a far point");
    ADD(plan, DO_POLISH, ON_PLAIN, FROM_BEST, .when = IF_HAS_POINT);
}

static void add_fallbacks(Plan *plan, const Features *features, const Method *method)
{
    int first = plan->count;
    if (features->linear && !method->run && !method->linear)
        ADD(plan, DO_CROSSOVER, ON_PRESOLVED, FROM_BEST, IF_NEAR, BUDGETS.near_crossover,
            .note = "The method stalled near a solution; crossing over from there");
    if (!method->linear)
        ADD(plan, DO_POLISH, ON_PRESOLVED, FROM_BEST, .when = IF_HAS_POINT);
    ADD(plan, DO_CERTIFICATE, ON_PRESOLVED,
        .note = "Looking for a certificate of infeasibility or unboundedness");
    if (features->convex && !method->linear)
        add_retries(plan, features, method);
    if (features->only_nearly_convex && !method->run)
        ADD(plan, DO_LOCAL_SEARCH, ON_WHOLE, .note = "Trying again with methods that need no convexity");
    for (int k = first; k < plan->count; k++)
        plan->steps[k].is_fallback = true;
}

static void add_vertex(Plan *plan, const Features *features, const Settings *settings, const Method *method)
{
    bool needed = settings_need_vertex(settings), welcome = !settings->no_crossover && !method->run;
    if (needed || (welcome && ends_at_vertex(features, settings)))
        ADD(plan, DO_CROSSOVER, ON_PRESOLVED, FROM_SOLUTION, IF_NO_VERTEX, .is_optional = !needed);
    else if (welcome)
        ADD(plan, DO_CROSSOVER, ON_PRESOLVED, FROM_SOLUTION, IF_NO_CHEAP_VERTEX, BUDGETS.cheap_crossover,
            .is_optional = true);
    if (settings->ranges)
        ADD(plan, DO_RANGES, ON_MODEL, FROM_SOLUTION, .when = IF_VERTEX);
}

Plan plan_make(const Features *features, const Settings *settings)
{
    const Method *method = method_named(settings->method);
    Plan plan = {.count = 0};
    refuse_unless_fit(&plan, features, settings, method);
    if (plan.refusal[0])
        return plan;

    if (method->linear) {
        add_simplex(&plan, features);
    } else if (method->run) {
        ADD(&plan, DO_NAMED_METHOD, ON_PRESOLVED, start_of(features), .when = IF_UNSOLVED);
        add_restart(&plan, features, method, ON_PRESOLVED);
    } else if (features->convex) {
        add_auto(&plan, features, settings);
    } else {
        ADD(&plan, DO_LOCAL_SEARCH, ON_PRESOLVED, start_of(features), .when = IF_UNSOLVED);
    }
    if (!features->convex && settings->starts > 1)
        ADD(&plan, DO_MULTISTART, ON_PRESOLVED, .when = IF_ANY);
    if (!method->factors_nothing)
        add_fallbacks(&plan, features, method);
    ADD(&plan, DO_SETTLE, .when = IF_ALL_STALLED);

    if (features->linear) {
        add_vertex(&plan, features, settings, method);
    } else if (settings->crossover) {
        ADD(&plan, DO_QP_CROSSOVER, ON_WHOLE, FROM_SOLUTION, .when = IF_NO_VERTEX);
        ADD(&plan, DO_WORKING_SET, ON_WHOLE, FROM_SOLUTION, .when = IF_NO_VERTEX);
    }
    return plan;
}
