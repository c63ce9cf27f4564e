#include "core/methods/simplex/progress.h"

#include "core/run/stage.h"

#include <limits.h>

enum {
    MIN_PIVOTS = 10000,
    PIVOTS_PER_VARIABLE = 100,
    RATIONED_PARTS = 4, /* a stage with a budget may take one of so many parts of the user's limit */
    EVERY_PIVOT = 10    /* after so many, a row is due when their count has doubled, or after ROW_WORK */
};

static const double ROW_WORK = 2e9;

/* A budget is reviewed after each such share of a cold solve. */
static const double REVIEW_SHARE = 0.02;

/* After so many pivots, each of those that are foreseen counts as this share of their mean. */
static const long SAMPLE_PIVOTS = 200;
static const double FORESEEN_SHARE = 0.5;

static const TableColumn COLUMNS[] = {
    {"p-feas", CELL_REAL, false},   {"d-feas", CELL_REAL, false},  {"com-slk", CELL_REAL, false},
    {"obj", CELL_OBJECTIVE, false}, {"step", CELL_REAL, false},    {"target", CELL_REAL, false},
    {"p-count", CELL_COUNT, true},  {"d-count", CELL_COUNT, true}, {"updates", CELL_COUNT, true},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

static bool is_counted(Role role)
{
    return role == ROLE_METHOD || role == ROLE_RESUMED;
}

static void learn_cold_work(Progress *progress)
{
    Tableau *t = progress->tableau;
    t->error = task_cold_work(t->task, tableau_work(t), &progress->cold_work);
    progress->knows_cold_work = true;
}

Progress progress_begin(Tableau *t, Role role)
{
    const Task *task = t->task;
    long max_pivots = MIN_PIVOTS + PIVOTS_PER_VARIABLE * (long)t->total,
         limit = task->settings->max_iterations;
    bool has_budget = task->budget.share > 0.0;
    stage_begin(task, &(Stage){role == ROLE_CROSSOVER ? NULL : "simplex", max_pivots,
                               role == ROLE_METHOD ? &TABLE : NULL});
    if (is_counted(role))
        max_pivots = has_budget && limit != SETTING_AUTOMATIC ? limit / RATIONED_PARTS : LONG_MAX;
    Progress progress = {.tableau = t,
                         .role = role,
                         .max_pivots = max_pivots,
                         .logged = -1,
                         .cold_work = task_least_cold_work(task),
                         .next_review = has_budget ? 0.0 : INFINITY};
    if (has_budget && role == ROLE_CROSSOVER) {
        learn_cold_work(&progress);
        t->lu.most_work = budget_allowance(task->budget, 0.0, progress.cold_work);
    }
    return progress;
}

void progress_foresee(Progress *progress, long pivots)
{
    progress->foreseen = pivots;
    progress->work_at_outset = tableau_work(progress->tableau);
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

/* The share of the infeasible basic variables that it has got rid of. */
static double headway(Progress *progress)
{
    const Tableau *t = progress->tableau;
    Index infeasible = 0;
    for (Index i = 0; i < t->m; i++)
        infeasible += basic_violation(&t->basic[i]) > t->primal_tol;
    progress->most_infeasible =
        infeasible > progress->most_infeasible ? infeasible : progress->most_infeasible;
    return infeasible > 0 ? 1.0 - (double)infeasible / progress->most_infeasible : 1.0;
}

static double foreseen_work(const Progress *progress)
{
    double work = tableau_work(progress->tableau), to_come = (double)(progress->foreseen - progress->pivots);
    if (to_come <= 0.0 || progress->pivots < SAMPLE_PIVOTS)
        return work;
    return work + FORESEEN_SHARE * to_come * (work - progress->work_at_outset) / (double)progress->pivots;
}

static bool is_within_budget(Progress *progress)
{
    Tableau *t = progress->tableau;
    double work = tableau_work(t);
    if (work < progress->next_review)
        return true;
    Budget budget = t->task->budget;
    double gained = headway(progress);
    if (progress->knows_cold_work || work > budget_allowance(budget, gained, progress->cold_work))
        learn_cold_work(progress);
    Budget review = {.share = REVIEW_SHARE, .most = budget.most};
    progress->next_review = work + budget_allowance(review, 0.0, progress->cold_work);
    return foreseen_work(progress) <= budget_allowance(budget, gained, progress->cold_work);
}

bool progress_next(Progress *progress)
{
    const Tableau *t = progress->tableau;
    if (progress->pivots <= EVERY_PIVOT || progress->pivots >= 2 * progress->logged ||
        tableau_work(t) > progress->logged_work + ROW_WORK)
        progress_log(progress);
    progress->stopped =
        progress_is_over(progress) || progress->pivots >= progress->max_pivots ||
        !is_within_budget(progress) ||
        (is_counted(progress->role) ? !stage_next_pivot(t->task) : stage_run_is_over(t->task));
    progress->pivots += !progress->stopped;
    return !progress_is_over(progress);
}
