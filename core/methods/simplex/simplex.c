#include "core/methods/simplex/simplex.h"

#include "core/methods/simplex/crash.h"
#include "core/methods/simplex/optimize.h"
#include "core/methods/simplex/pushes.h"
#include "core/methods/simplex/vertex.h"
#include "core/run/offer.h"
#include "core/run/stage.h"
#include "core/methods/simplex/knob.h"
#include <stdio.h>
#include "core/run/run.h" // KNOB

static void begin(Progress *progress)
{
    Tableau *t = progress->tableau;
    const Task *task = t->task;
    if (task->start && !task->basis) {
        push_to_basis(progress, task->start);
        if (KNOB("TRACE", 0))
            fprintf(stderr, "pushes %ld work %.3g\n", progress->pivots, tableau_work(t));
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
    if (task->cold_share > 0.0)
        progress_ration(progress, task->cold_share);
    begin(progress);
    optimize(progress, !task->start && !task->basis);
    if (!task->presolved) {
        optimize_until_accepted(progress);
    } else if (!progress_is_over(progress)) {
        progress_log(progress);
        vertex_hand_on(t);
    }
    if (progress->stopped && !t->error && !offer_was_accepted(task)) {
        progress_log(progress);
        vertex_offer_estimate(t);
    }
}

static Error run(const Task *task, Role role)
{
    Tableau t;
    if (!tableau_init(&t, task)) {
        Progress progress = progress_begin(&t, role);
        solve(&progress);
        if (KNOB("WORK", 0)) { task->run->limits.iterations += (long)(tableau_work(&t) / 1e4) - (role == ROLE_CROSSOVER ? 0 : progress.pivots); task->run->limits.patience_end = 0; } // KNOB
        if (role != ROLE_METHOD && (progress.pivots > 0 || !task->basis))
            observer_note(task->observer, NOTE_INFO, "%s  %ld pivot%s%s", task->basis ? "Postsolve" : "Crossover",
                          progress.pivots, progress.pivots == 1 ? "" : "s", progress.stopped ? ", unfinished" : "");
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

Error simplex_cross_over(const Task *task)
{
    return run(task, ROLE_CROSSOVER);
}
