#include "core/driver/multistart.h"

#include "core/run/offer.h"
#include "core/run/stage.h"
#include "core/run/subproblem.h"
#include "linalg/random.h"

#include <math.h>

/* A later start must gain this share of 1 + |objective| to replace the best. */
static const double MIN_GAIN = 1e-7;

/* Each start is solved to this share of the tolerance, since its measures are taken on the scaled problem. */
static const double TOLERANCE_SHARE = 0.01;

/* Bounds that are further apart than this many times the size of the best point stand in for none. */
static const double MAX_BOX = 1e6;

/* Uniform between the bounds; where one is missing, within the size of the best point. */
static void draw_start(const Task *task, Random *random, Point *start)
{
    const Problem *problem = task->problem;
    const Point *best = offer_best(task);
    double size = 1.0 + (best ? vector_norm_inf(problem->n, best->x) : 0.0);

    for (Index j = 0; j < problem->n; j++) {
        double lo = problem->col_lo[j], up = problem->col_up[j], middle = clamp(0.0, lo, up);
        bool box = up - lo < MAX_BOX * size;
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
    } else if (solution->point.x && objective < *best - MIN_GAIN * (1.0 + fabs(objective)) &&
               offer_solution(task, &solution->point).accepted) {
        *best = objective;
        observer_note(task->observer, NOTE_INFO, "Start %d leads to a better local solution", number);
        offer_seek_better(task);
    }
}

void multistart_run(Run *run, MethodRun *method)
{
    if (run->setup.settings->starts == 1)
        return;
    run_resume(run);
    if (run_is_over(run)) {
        run_rest(run);
        return;
    }
    Task task = run_task(run);
    double best = run_is_solved(run) ? run->incumbent.solution.measures.objective : INFINITY;
    Settings settings = *task.settings;
    settings.scaling = settings.crossover = false;
    settings.tol *= TOLERANCE_SHARE;
    Random random = {(uint64_t)settings.seed};
    Point start;
    run_fail(run, point_init(&start, task.problem->m, task.problem->n));
    int done = 1;
    for (; done < settings.starts && !run_is_over(run); done++) {
        Solution solution;
        draw_start(&task, &random, &start);
        run_fail(run, subproblem_solve(
                          &task, &(Subproblem){task.problem, method, &settings, &start, .convex = false},
                          &solution));
        if (!run_is_over(run))
            offer(&task, &solution, done + 1, &best);
        solution_free(&solution);
    }
    run_rest(run);
    observer_note(task.observer, NOTE_INFO, "Starts     %d of %d tried", done, settings.starts);
    point_free(&start);
}
