#include "core/methods/simplex/simplex.h"

#include "core/methods/simplex/crash.h"
#include "core/methods/simplex/optimize.h"
#include "core/methods/simplex/pushes.h"
#include "core/methods/simplex/vertex.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

static void begin(Progress *progress)
{
    Tableau *t = progress->tableau;
    const Task *task = t->task;
    if (task->start && !task->basis) {
        push_to_basis(progress, task->start);
        return;
    }
    if (task->basis)
        tableau_load(t, task->basis);
    else
        crash_basis(t);
    tableau_compute_values(t);
    tableau_compute_duals(t);
}

static void solve(Progress *progress)
{
    Tableau *t = progress->tableau;
    const Task *task = t->task;
    begin(progress);
    optimize(progress, !task->start && !task->basis);
    if (!task->presolved)
        optimize_and_offer(progress);
    else if (!progress_is_over(progress))
        vertex_hand_on(t);
    progress_log(progress);
    bool over_budget = task->budget.share > 0.0 && !stage_run_is_over(task);
    if (progress->stopped && !t->error && !over_budget && !offer_was_accepted(task))
        vertex_offer_estimate(t);
}

/* For a stage without a table. */
static void sum_up(const Progress *progress)
{
    const Task *task = progress->tableau->task;
    bool gave_up = progress_is_over(progress) && !stage_run_is_over(task);
    if (progress->role == ROLE_TRIAL && !gave_up)
        stage_count(task, progress->pivots);
    if (progress->role != ROLE_METHOD && (progress->pivots > 0 || !task->basis))
        observer_note(task->observer, NOTE_INFO, "%-10s %ld pivot%s%s",
                      progress->role == ROLE_TRIAL ? "Simplex"
                      : task->basis                ? "Postsolve"
                                                   : "Crossover",
                      progress->pivots, progress->pivots == 1 ? "" : "s",
                      gave_up ? ", and too dear to go on" : "");
    observer_note(task->observer, NOTE_DETAIL, "Work       %.3e", tableau_work(progress->tableau));
}

static Error run(const Task *task, Role role)
{
    Tableau t;
    if (!tableau_init(&t, task)) {
        Progress progress = progress_begin(&t, role);
        solve(&progress);
        sum_up(&progress);
    }
    tableau_free(&t);
    return t.error;
}

Error simplex_run(const Task *task)
{
    return run(task, ROLE_METHOD);
}

Error simplex_resume(const Task *task)
{
    return run(task, ROLE_RESUMED);
}

Error simplex_try(const Task *task)
{
    return run(task, ROLE_TRIAL);
}

Error simplex_cross_over(const Task *task)
{
    return run(task, ROLE_CROSSOVER);
}
