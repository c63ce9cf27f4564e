#include "core/driver/linear.h"

#include "core/methods/simplex/ranges.h"
#include "core/methods/simplex/simplex.h"
#include "core/methods/simplex/knob.h"
#include <stdio.h> // KNOB

/* Budgets, in interior-point solves. */
static const double UNLIMITED = 0.0;
static const double FROM_BASIS = 1.0;
static const double AFTER_STALL = 30.0;
static const double CHEAP_CROSSOVER = 0.25;

/* Up to this many rows and columns, `auto` ends at a vertex whatever it costs. */
enum {
    SMALL_SIZE = 1000
};

static const Preparation PRESOLVED = {.presolve = true, .scaling = true, .kkt = KKT_AUTO};
static const Preparation WHOLE = {.scaling = true, .kkt = KKT_AUTO};

static void pivot(Run *run, MethodRun *method, const signed char *basis, double budget)
{
    Task task = run_task(run);
    task.basis = basis;
    task.cold_share = budget;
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

static void solve_attached(Policy *policy, double budget)
{
    pivot(policy->run, simplex_run, NULL, budget);
    leave_presolve(policy, simplex_resume);
}

static void solve_from_basis(Policy *policy, double budget)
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
    prepare(policy, PRESOLVED, policy->cache, run->setup.basis ? NULL : run->setup.start, run->setup.observer);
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
    solve_from_basis(policy, KNOB("FROMB", FROM_BASIS));
    announce(policy->run, "The basis did not lead to a solution within its budget; starting afresh");
}

void linear_try_simplex_first(Policy *policy)
{
    (void)policy;
}

void linear_after_stall(Policy *policy)
{
    announce(policy->run, "Trying again with the simplex method");
    prepare(policy, PRESOLVED, NULL, NULL, NULL);
    solve_attached(policy, AFTER_STALL);
}

static void cross_over(Policy *policy, double budget)
{
    Run *run = policy->run;
    const Point *point = &run->incumbent.solution.point;
    Prepared *prepared = run->attached.prepared;
    run_resume(run);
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

void linear_finish(Policy *policy)
{
    Run *run = policy->run;
    const Settings *settings = policy->settings;
    const Solution *solution = &run->incumbent.solution;
    if (!run_is_solved(run))
        return;
    bool needed = settings_need_vertex(settings), small = run->original->n + run->original->m <= SMALL_SIZE;
    bool welcome = !settings->no_crossover && (!policy->method->run || policy->method->linear);
    double t0 = deadline_clock(), cw = 0; // KNOB
    if (KNOB("TRACE", 0) && run->attached.prepared && run->attached.prepared->kkt) { Task tk = run_task(run); task_cold_work(&tk, &cw); fprintf(stderr, "cold %.3g kkt %.3g\n", cw, kkt_work(run->attached.prepared->kkt)); } // KNOB
    if (!solution->basis && (needed || welcome))
        cross_over(policy, needed || small ? UNLIMITED : KNOB("CHEAP", CHEAP_CROSSOVER));
    if (KNOB("TRACE", 0)) fprintf(stderr, "xtime %.6f %d\n", deadline_clock() - t0, !!solution->basis); // KNOB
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
    }
}
