#include "core/methods/entry_points.h"

#include "core/methods/active_set/active_set.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

/* Only a point whose relative measures are below this shows its active set. */
static const double MAX_ERROR = 1e-4;

/* A round that changes no side still rounds differently, so a few are worth a try. */
enum {
    MAX_ROUNDS = 8,
    SETTLED_ROUNDS = 2
};

/* For the values alone, steps go on while they cost less than FREE_WORK in all; or while the first changes at
 * most FIRST_CHANGES sides, and each later one CHANGES_FALL times fewer. */
static const double FREE_WORK = 1e5;
enum {
    FIRST_CHANGES = 27,
    CHANGES_FALL = 3
};

Error polish_run(const Task *task)
{
    const Point *best = offer_best(task);
    if (!best)
        return ERROR_NONE;
    Reply reply = offer_solution(task, best);
    if (reply.accepted || !(residuals_largest(&reply.measures.relative) <= MAX_ERROR))
        return ERROR_NONE;
    observer_note(task->observer, NOTE_INFO, "Polishing on the active set");
    ActiveSet set = {task->problem, task->settings, task->convex, task_lender(task),
                     .arena = task_arena(task)};
    Error error = active_set_init(&set);
    if (!error)
        active_set_guess(&set, best);
    for (int round = 0; !error && round < MAX_ROUNDS && !stage_is_over(task); round++) {
        error = active_set_solve(&set);
        if (error)
            break;
        reply = offer_improvement(task, &set.point);
        if (reply.accepted)
            break;
        set.thorough = true;
        const Residuals *absolute = &reply.measures.absolute;
        int changes = active_set_update(&set);
        observer_note(task->observer, NOTE_DETAIL, "  primal %.1e, dual %.1e, gap %.1e; %d sides change",
                      absolute->primal, absolute->dual, absolute->gap, changes);
        if (changes == 0 && round >= SETTLED_ROUNDS)
            break;
    }
    active_set_free(&set);
    return error;
}

Error polish_values_run(const Task *task)
{
    ActiveSet set = {task->problem, task->settings, task->convex, task_lender(task),
                     .arena = task_arena(task)};
    Error error = active_set_init(&set);
    if (!error)
        active_set_guess(&set, offer_best(task));
    for (int steps = 1, before = FIRST_CHANGES * CHANGES_FALL; !error && !stage_is_over(task); steps++) {
        error = active_set_solve(&set);
        int changes = error ? 0 : active_set_update(&set);
        if (!error && changes == 0 && offer_improvement(task, &set.point).accepted)
            observer_note(task->observer, NOTE_INFO, "Refined x on the active set");
        bool cheap = changes > 0 && steps < MAX_ROUNDS &&
                     set.work + steps * kkt_size(set.kkt)->ldl.factor_cost < FREE_WORK;
        if (changes == 0 || (!cheap && changes * CHANGES_FALL > before))
            break;
        before = changes;
    }
    active_set_free(&set);
    return error;
}
