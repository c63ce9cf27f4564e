#include "core/driver/linear.h"

#include "core/methods/pdhg/pdhg.h"
#include "core/methods/simplex/ranges.h"
#include "core/methods/simplex/simplex.h"
#include "core/run/offer.h"

static const Budget UNLIMITED = {0};
static const Budget FROM_BASIS = {.share = 1.0};
static const Budget AFTER_STALL = {.share = 8.0, .earned = 20.0};
static const Budget FROM_NEAR_POINT = {.share = 4.0};
static const Budget TRIAL = {.share = 0.05, .earned = 0.8};

/* For the trial, the cold work counts as no more than so many steps of pdhg, which has its turn next. */
static const double TRIAL_MOST_STEPS = 4000.0;

/* A point is near a solution if no relative measure is above this. */
static const double NEAR_ERROR = 1e-5;

/* A crossover is cheap within this share, and this more for each iteration that led to its start. */
static const double CHEAP_SHARE = 0.15;
static const double CHEAP_SHARE_PER_ITERATION = 0.01;

/* From a solution of pdhg, it is cheap within this share of the work of its steps. */
static const double CHEAP_SHARE_OF_STEPS = 0.4;

/* In rows and columns. Up to the first, `auto` ends at a vertex whatever it costs. From the second on, after
 * presolve, it gives the simplex method a trial. */
enum {
    SMALL_SIZE = 1000,
    TRIAL_SIZE = 20000
};

static const Preparation PRESOLVED = {.presolve = true, .scaling = true, .kkt = KKT_AUTO};
static const Preparation WHOLE = {.scaling = true, .kkt = KKT_AUTO};

static void pivot(Run *run, MethodRun *method, const signed char *basis, Budget budget)
{
    Task task = run_task(run);
    task.basis = basis;
    task.budget = budget;
    run_attempt(&task, method);
}

/* A basis that was found after presolve goes on to the whole model. */
static void leave_presolve(Policy *policy, MethodRun *method)
{
    Run *run = policy->run;
    if (!run->has_basis)
        return;
    run->has_basis = false;
    prepare(policy, WHOLE, policy->cache, NULL, NULL);
    pivot(run, method, run->basis, UNLIMITED);
}

static void solve_attached(Policy *policy, Budget budget)
{
    pivot(policy->run, simplex_run, NULL, budget);
    leave_presolve(policy, simplex_resume);
}

static void solve_from_basis(Policy *policy, Budget budget)
{
    prepare(policy, WHOLE, policy->cache, NULL, NULL);
    pivot(policy->run, simplex_run, policy->run->setup.basis, budget);
}

void linear_by_simplex(Policy *policy)
{
    Run *run = policy->run;
    if (run->setup.basis) {
        solve_from_basis(policy, UNLIMITED);
        announce(run, "The basis led to a stall; starting afresh");
    }
    prepare(policy, PRESOLVED, policy->cache, run->setup.basis ? NULL : run->setup.start,
            run->setup.observer);
    bool presolved = run_task(run).presolved;
    solve_attached(policy, UNLIMITED);
    if (presolved && !run->limits.stage_reached) {
        announce(run, "Trying again without presolve");
        prepare(policy, WHOLE, NULL, NULL, NULL);
        solve_attached(policy, UNLIMITED);
    }
}

void linear_from_basis(Policy *policy)
{
    solve_from_basis(policy, FROM_BASIS);
    announce(policy->run, "The basis did not lead to a solution within its budget; starting afresh");
}

void linear_try_simplex_first(Policy *policy)
{
    Run *run = policy->run;
    if (run_is_over(run) || run->setup.start || run->setup.basis || policy->settings->no_crossover ||
        policy->settings->max_iterations != SETTING_AUTOMATIC)
        return;
    const Problem *problem = run_task(run).problem;
    if (problem->n + problem->m < TRIAL_SIZE)
        return;
    Budget budget = TRIAL;
    budget.most = TRIAL_MOST_STEPS * pdhg_step_cost(problem);
    pivot(run, simplex_try, NULL, budget);
    if (run->has_basis) {
        leave_presolve(policy, simplex_resume);
        prepare(policy, PRESOLVED, policy->cache, NULL, run->setup.observer);
    }
}

void linear_from_near_point(Policy *policy)
{
    Run *run = policy->run;
    run_measure_candidate(run);
    Task task = run_task(run);
    if (run_is_over(run) || !offer_best(&task) ||
        !(residuals_largest(&run->incumbent.solution.measures.relative) < NEAR_ERROR))
        return;
    announce(run, "The method stalled near a solution; crossing over from there");
    task.start = offer_best(&task);
    task.budget = FROM_NEAR_POINT;
    run_attempt(&task, simplex_cross_over);
    if (run->has_basis) {
        leave_presolve(policy, simplex_cross_over);
        prepare(policy, PRESOLVED, policy->cache, NULL, NULL);
    }
}

void linear_after_stall(Policy *policy)
{
    announce(policy->run, "Trying again with the simplex method");
    prepare(policy, PRESOLVED, NULL, NULL, NULL);
    solve_attached(policy, AFTER_STALL);
}

static void cross_over(Policy *policy, Budget budget)
{
    Run *run = policy->run;
    const Point *point = &run->incumbent.solution.point;
    Prepared *prepared = run->attached.prepared;
    run_resume(run);
    if (prepared == &policy->spare)
        prepared_release(prepared);
    if (prepared) {
        run_detach(run);
        run_attach(run, prepared, point);
    } else {
        prepare(policy, PRESOLVED, policy->cache, point, NULL);
    }
    pivot(run, simplex_cross_over, NULL, budget);
    run_resume(run);
    leave_presolve(policy, simplex_cross_over);
    run_rest(run);
}

static Budget cheap_budget(const Run *run)
{
    double iterations = (double)run->limits.iterations;
    if (method_named(run->incumbent.solution.method)->factors_nothing)
        return (Budget){.share = CHEAP_SHARE_OF_STEPS, .most = iterations * run->limits.iteration_cost};
    return (Budget){.share = CHEAP_SHARE + CHEAP_SHARE_PER_ITERATION * iterations};
}

void linear_finish(Policy *policy)
{
    Run *run = policy->run;
    const Settings *settings = policy->settings;
    const Solution *solution = &run->incumbent.solution;
    if (!run_is_solved(run))
        return;
    bool needed = settings_need_vertex(settings), small = run->original->n + run->original->m <= SMALL_SIZE;
    bool welcome =
        !settings->no_crossover && (!policy->method->run || policy->method->linear) && !policy->has_no_factor;
    welcome &= small || run->limits.iterations > 0;
    if (!solution->basis && (needed || welcome) && !run->failure) {
        cross_over(policy, needed || small ? UNLIMITED : cheap_budget(run));
        /* A vertex that nobody asked for must not cost the solution. */
        if (!needed && !solution->basis && run->failure == ERROR_MEMORY)
            run->failure = ERROR_NONE;
    }
    if (run->failure)
        return;
    if (!solution->basis) {
        observer_note(run->setup.observer, needed ? NOTE_WARNING : NOTE_INFO, "%s",
                      needed ? "the crossover did not finish; the solution is optimal, but not a vertex"
                             : "The solution is not a vertex; --crossover finds one, and its basis");
        return;
    }
    if (settings->crossover)
        run_fail(run, incumbent_set_sides(&run->incumbent, solution->basis));
    if (settings->ranges) {
        run_resume(run);
        pivot(run, ranges_run, solution->basis, UNLIMITED);
        if (!solution->ranges && !run->failure)
            observer_note(run->setup.observer, NOTE_WARNING, "there are no ranges: the search was cut short");
    }
}
