#include "core/methods/simplex/progress.h"

#include "core/run/stage.h"

#include <limits.h>

enum {
    MIN_PIVOTS = 10000,
    PIVOTS_PER_VARIABLE = 100,
    RATIONED_PARTS = 4, /* a rationed stage may take one of so many parts of the user's limit */
    EVERY_PIVOT = 10    /* after so many, a row is due when their count has doubled, or after ROW_WORK */
};

static const double ROW_WORK = 2e9;

static const TableColumn COLUMNS[] = {
    {"p-feas", CELL_REAL, false},   {"d-feas", CELL_REAL, false}, {"com-slk", CELL_REAL, false},
    {"obj", CELL_OBJECTIVE, false}, {"step", CELL_REAL, false},   {"target", CELL_REAL, false},
    {"p-count", CELL_COUNT, true},  {"d-count", CELL_COUNT, true}, {"updates", CELL_COUNT, true},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

Progress progress_begin(Tableau *t, Role role)
{
    long max_pivots = MIN_PIVOTS + PIVOTS_PER_VARIABLE * (long)t->total;
    stage_begin(t->task, &(Stage){role == ROLE_CROSSOVER ? NULL : "simplex", max_pivots, role == ROLE_METHOD ? &TABLE : NULL});
    return (Progress){.tableau = t,
                      .role = role,
                      .max_pivots = role == ROLE_CROSSOVER ? max_pivots : LONG_MAX,
                      .logged = -1,
                      .max_work = INFINITY};
}

void progress_ration(Progress *progress, double cold_share)
{
    const Task *task = progress->tableau->task;
    progress->cold_share = cold_share;
    progress->max_work = cold_share * task_least_cold_work(task);
    if (progress->role == ROLE_METHOD && task->settings->max_iterations != SETTING_AUTOMATIC)
        progress->max_pivots = task->settings->max_iterations / RATIONED_PARTS;
}

/* Against the problem's own bounds, and with the costs at hand. */
void progress_log(Progress *progress)
{
    const Tableau *t = progress->tableau;
    if (progress->role != ROLE_METHOD || t->error || progress->logged == progress->pivots)
        return;
    progress->logged = progress->pivots;
    progress->logged_work = tableau_work(t);
    if (!observer_wants(t->task->observer, NOTE_INFO))
        return;
    const Problem *problem = t->problem;
    double primal = 0.0, dual = 0.0, objective = problem->constant, primal_count = 0.0, dual_count = 0.0;
    for (Index k = 0; k < t->total; k++) {
        double value = tableau_value(t, k), lo = problem_lower(problem, k), up = problem_upper(problem, k);
        double excess = larger(lo - value, value - up);
        double wrong = isinf(t->d[k] > 0.0 ? lo : up) ? fabs(t->d[k]) : tableau_dual_violation(t, k);
        primal = larger(primal, excess);
        dual = larger(dual, wrong);
        primal_count += excess > t->primal_tol;
        dual_count += wrong > t->dual_tol;
        objective += k < t->n ? problem->c[k] * value : 0.0;
    }
    stage_log_row(t->task, (double[]){primal, dual, 0.0, objective, progress->pivots > 0 ? t->step : NAN, NAN,
                                      primal_count, dual_count, t->lu.updates});
}

static bool may_spend(Progress *progress)
{
    Tableau *t = progress->tableau;
    if (tableau_work(t) > progress->max_work && progress->cold_share > 0.0) {
        double cold = 0.0;
        t->error = task_cold_work(t->task, &cold);
        progress->max_work = progress->cold_share * cold;
        progress->cold_share = 0.0;
    }
    return tableau_work(t) <= progress->max_work && progress->pivots < progress->max_pivots;
}

bool progress_next(Progress *progress)
{
    const Tableau *t = progress->tableau;
    if (progress->pivots <= EVERY_PIVOT || progress->pivots >= 2 * progress->logged ||
        tableau_work(t) > progress->logged_work + ROW_WORK)
        progress_log(progress);
    progress->stopped = progress_is_over(progress) || !may_spend(progress) ||
                        (progress->role == ROLE_CROSSOVER ? stage_run_is_over(t->task) : !stage_next_pivot(t->task));
    progress->pivots += !progress->stopped;
    return !progress_is_over(progress);
}
