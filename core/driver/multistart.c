#include "core/driver/multistart.h"

#include "linalg/random.h"

#include <math.h>

/* A later start must gain this share of 1 + |objective| to replace the best. */
static const double GAIN = 1e-7;

/* Each start is solved a little more tightly, since its measures are taken on the scaled problem. */
static const double TIGHTER = 0.01;

/* Every other start keeps the best point but for a share of its columns within this range. */
static const double LEAST_REDRAWN = 0.1, MOST_REDRAWN = 0.4;

/* Uniform between the bounds; where one is missing, within the size of the best point. */
static void draw_start(const Task *task, Random *random, bool near_best, Point *start)
{
    const Problem *problem = task->problem;
    const Point *best = task_best(task);
    double size = 1.0 + (best ? vector_norm_inf(problem->n, best->x) : 0.0);
    double share = random_between(random, LEAST_REDRAWN, MOST_REDRAWN);
    for (Index j = 0; j < problem->n; j++) {
        double lo = problem->col_lo[j], up = problem->col_up[j], middle = clamp(0.0, lo, up);
        bool box = up - lo < 1e6 * size;
        double drawn = random_between(random, box ? lo : larger(lo, middle - size),
                                      box ? up : smaller(up, middle + size));
        if (near_best && best)
            drawn = random_between(random, 0.0, 1.0) >= share ? best->x[j]
                    : box                                     ? clamp(lo + up - best->x[j], lo, up)
                                                              : drawn;
        start->x[j] = drawn;
    }
}

static void offer(Task *task, const Solution *solution, int number, double *best)
{
    double objective = solution->measures.objective / task->scaling->cost;
    task_begin(task, &(Stage){solution->method, 0, NULL});
    task_reopen(task);
    if (solution->status == STATUS_UNBOUNDED) {
        task_claim_unbounded(task, solution->point.x, solution->ray);
    } else if (solution->point.x && objective < *best - GAIN * (1.0 + fabs(objective)) &&
               task_accept(task, &solution->point)) {
        *best = objective;
        observer_note(task->observer, NOTE_INFO, "Start %d leads to a better local solution", number);
        task_reopen(task);
    }
}

Error multistart_run(Task *task, MethodRun *run)
{
    Error error = run(task);
    if (error == ERROR_PIVOT)
        error = ERROR_NONE;
    if (error || task->settings->starts == 1 || (task_finished(task) && !task_is_solved(task)))
        return error;
    double best = task_is_solved(task) ? task_measures(task)->objective : INFINITY;
    Settings settings = *task->settings;
    settings.scaling = settings.crossover = false;
    settings.tol *= TIGHTER;
    Random random = {(uint64_t)settings.seed};
    Point start;
    error = point_init(&start, task->problem->m, task->problem->n);
    task_reopen(task);
    int done = 1;
    for (; !error && done < settings.starts && !task_finished(task); done++) {
        Solution solution;
        draw_start(task, &random, done % 2 == 0, &start);
        error = task_solve_subproblem(
            task, &(Subproblem){task->problem, run, &settings, &start, .convex = false}, &solution);
        if (!error && !task_finished(task))
            offer(task, &solution, done + 1, &best);
        solution_free(&solution);
    }
    observer_note(task->observer, NOTE_INFO, "Starts     %d of %d tried", done, settings.starts);
    point_free(&start);
    return error;
}
