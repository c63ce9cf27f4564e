#include "core/driver/solve.h"

#include "core/driver/automatic.h"
#include "core/driver/diagnosis.h"
#include "core/driver/multistart.h"
#include "core/methods/active_set/crossover/crossover.h"
#include "core/methods/active_set/lagrangian.h"
#include "core/methods/active_set/null_space.h"
#include "core/methods/active_set/polish.h"
#include "core/methods/active_set/working_set/working_set.h"
#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/long_step.h"
#include "core/methods/ipm/predictor_corrector.h"
#include "core/methods/nonconvex/newton_kkt.h"
#include "core/methods/nonconvex/trust_region.h"
#include "core/prepare/convexity.h"
#include "core/run/life.h"

#include <math.h>
#include <string.h>

static const Method METHODS[] = {
    {"auto", "whatever serves best, with fallbacks", automatic_run, true},
    {"pc", "regularized predictor-corrector", predictor_corrector_run, false},
    {"long-step", "regularized long-step", long_step_run, false},
    {"arc", "higher-order arcs", arc_run, false},
    {"lagrangian", "augmented Lagrangian with infeasible active sets", lagrangian_run, false},
    {"working-set", "sparse working set with Schur-complement updates", working_set_run, true},
    {"null-space", "dense feasible active set", null_space_run, false},
    {"trust-region", "barrier trust region", trust_region_run, true},
    {"newton-affine", "affine-scaling Newton-KKT", newton_affine_run, true},
    {"newton-barrier", "barrier Newton-KKT", newton_barrier_run, true},
};

const Method *method_at(int k)
{
    return (size_t)k < sizeof METHODS / sizeof *METHODS ? &METHODS[k] : NULL;
}

const Method *method_named(const char *name)
{
    int k = 0;
    while (method_at(k) && strcmp(method_at(k)->name, name) != 0)
        k++;
    return method_at(k);
}

/* An unknown value becomes the point of its bounds nearest zero; an unknown multiplier, zero. */
static Error complete_start(const Problem *problem, const Point *given, Point *start)
{
    Error error = point_init(start, problem->m, problem->n);
    for (Index j = 0; !error && j < problem->n; j++) {
        start->x[j] = isnan(given->x[j]) ? clamp(0.0, problem->col_lo[j], problem->col_up[j]) : given->x[j];
        start->z[j] = isnan(given->z[j]) ? 0.0 : given->z[j];
    }
    for (Index i = 0; !error && i < problem->m; i++)
        start->y[i] = isnan(given->y[i]) ? 0.0 : given->y[i];
    return error;
}

/* The steps that follow a method which has given up, whichever it was. */
static Error rescue(Task *task, const Method *method)
{
    Error error = ERROR_NONE;
    if (task_is_solved(task))
        return ERROR_NONE;
    if (!task_finished(task))
        error = polish_run(task);
    if (!error && !task_finished(task) && !task_is_nearly_solved(task))
        error = diagnosis_run(task);
    if (error || task_finished(task) || !task->convex)
        return error;
    if (method->run == automatic_run)
        return automatic_fall_back(task);
    if (!task_is_presolved(task) || !task_may_iterate(task))
        return ERROR_NONE;
    observer_note(task->observer, NOTE_INFO, "Trying again without presolve");
    error = task_prepare_again(task, false, task->settings->scaling);
    if (!error)
        error = method->run(task);
    return error || task_finished(task) ? error : polish_run(task);
}

static Error classify(const Problem *problem, Resources resources, const Observer *observer, bool *convex)
{
    Convexity convexity;
    Error error = convexity_test(problem, resources, &convexity);
    *convex = error || convexity != NOT_CONVEX;
    if (!error && convexity == CONVEX_WITH_ALLOWANCE)
        observer_note(observer, NOTE_WARNING,
                      "the objective is convex only up to rounding: scaled to a unit diagonal, Q has an "
                      "eigenvalue between -1e-4 and 0");
    return error;
}

static Error run(Task *task, const Method *method)
{
    const Settings *settings = task->settings;
    if (!task->convex && !settings->nonconvex)
        task_refuse(task, "the objective is not convex (not concave, when maximising); --nonconvex accepts a "
                          "local solution");
    else if (!task->convex && !method->local)
        task_refuse(task,
                    "the objective is not convex, and method %s needs a convex one; use auto, trust-region, "
                    "working-set, newton-barrier or newton-affine",
                    method->name);
    if (task_finished(task))
        return ERROR_NONE;
    Error error = task->convex ? method->run(task) : multistart_run(task, method->run);
    if (!error || error == ERROR_PIVOT)
        error = rescue(task, method);
    /* A limit that the user set leaves the search for a certificate undone. */
    if (!error && !task_finished(task))
        task_accept_last_resort(task);
    return !error && settings->crossover ? crossover_run(task) : error;
}

void solve(const SolveRequest *request, Solution *solution)
{
    const Problem *problem = request->problem;
    const Settings *settings = request->settings;
    const Point *start = request->start;
    const Observer *observer = request->observer;
    const Method *method = method_named(settings->method);
    Subproblem model = {.problem = problem, .settings = settings, .convex = true};
    Point completed = {0};
    Task task = {.settings = settings};
    bool crossed = problem_find_crossed_sides(problem) >= 0;
    Error error = crossed ? ERROR_NONE : classify(problem, request->resources, observer, &model.convex);
    if (error == ERROR_STOPPED)
        error = ERROR_NONE; /* the task will find the same deadline, and report a point */
    if (!error && start && !crossed) {
        error = complete_start(problem, start, &completed);
        model.start = &completed;
        model.start_may_stand = method->run == automatic_run && model.convex && !settings->crossover;
    }
    if (!error)
        error = task_open(&task, &model, request->resources, observer);
    if (!error)
        error = run(&task, method);
    task_close(&task, error, solution);
    point_free(&completed);
}
