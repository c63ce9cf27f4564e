/* Local solutions of a problem that is not convex. */
#include "core/driver/actions.h"

#include "core/driver/methods.h"
#include "core/methods/entry_points.h"
#include "core/run/offer.h"
#include "core/run/run.h"
#include "core/run/stage.h"
#include "core/run/subproblem.h"
#include "linalg/random.h"

#include <math.h>

static const struct {
    /* From a start, changing one constraint at a time is the quicker way up to this many rows and columns. */
    Index working_set_size;
    /* A later start replaces the best if it gains  min_gain * (1 + |objective|). */
    double min_gain;
    /* Each start is solved to this fraction of the tolerance, since its measures are taken as it is scaled.
     */
    double tolerance;
    /* Bounds further apart than  max_box * the size of the best point  stand in for none. */
    double max_box;
} LOCAL = {.working_set_size = 2000, .min_gain = 1e-7, .tolerance = 0.01, .max_box = 1e6};

static Error attempt(const Task *task, MethodRun *method, const Point *start)
{
    Task from_start = *task;
    from_start.start = start;
    from_start.convex = false;
    Error error = stage_is_over(task) ? ERROR_NONE : method(&from_start);
    return error == ERROR_PIVOT ? ERROR_NONE : error;
}

Error local_search_run(const Task *task)
{
    bool small = task->problem->n + task->problem->m <= LOCAL.working_set_size;
    Error error = task->start && small ? attempt(task, working_set_run, task->start) : ERROR_NONE;
    if (!error)
        error = attempt(task, trust_region_run, task->start);
    if (!error && offer_best(task))
        error = attempt(task, working_set_run, offer_best(task));
    return error;
}

/* Draws a start uniformly between the bounds; where one is missing, within the size of the best point. */
static void draw_start(const Task *task, Random *random, Point *start)
{
    const Problem *problem = task->problem;
    const Point *best = offer_best(task);
    double size = 1.0 + (best ? vector_norm_inf(problem->n, best->x) : 0.0);

    for (Index j = 0; j < problem->n; j++) {
        double lo = problem->col_lo[j], up = problem->col_up[j], middle = clamp(0.0, lo, up);
        bool box = up - lo < LOCAL.max_box * size;
        start->x[j] = random_between(random, box ? lo : larger(lo, middle - size),
                                     box ? up : smaller(up, middle + size));
    }
}

static void offer(const Task *task, const Solution *solution, int number, double *best)
{
    double objective = solution->measures.objective / task->scaling->cost;
    stage_begin(task, &(Stage){solution->method, 0, NULL});
    if (solution->status == STATUS_UNBOUNDED) {
        offer_unbounded(task, solution->point.x, solution->ray);
    } else if (solution->point.x && objective < *best - LOCAL.min_gain * (1.0 + fabs(objective)) &&
               offer_interim_solution(task, &solution->point).accepted) {
        *best = objective;
        observer_note(task->observer, NOTE_INFO, "Start %d leads to a better local solution", number);
    }
}

Error multistart_run(const Task *task)
{
    const Run *run = task->run;
    double best = run_is_solved(run) ? run->incumbent.solution.measures.objective : INFINITY;
    Settings settings = *task->settings;
    settings.scaling = settings.crossover = false;
    settings.tol *= LOCAL.tolerance;
    MethodRun *named = method_named(settings.method)->run;
    Random random = {(uint64_t)settings.seed};
    Point start;
    Error error = point_init(&start, task->problem->m, task->problem->n);
    int done = 1;
    for (; !error && done < settings.starts && !stage_is_over(task); done++) {
        Solution solution;
        draw_start(task, &random, &start);
        error = subproblem_solve(task,
                                 &(Subproblem){task->problem, named ? named : local_search_run, &settings,
                                               &start, .convex = false},
                                 &solution);
        if (!error && !stage_is_over(task))
            offer(task, &solution, done + 1, &best);
        solution_free(&solution);
    }
    observer_note(task->observer, NOTE_INFO, "Starts     %d of %d tried", done, settings.starts);
    point_free(&start);
    return error;
}
