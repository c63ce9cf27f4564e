#include "core/methods/active_set/polish.h"

#include "core/methods/active_set/face.h"

#include <math.h>

/* Only a point this close to optimal shows its active set. */
static const double CLOSE = 1e-4;

/* A round that changes no side still rounds differently, so a few are worth a try. */
enum {
    MAX_ROUNDS = 8,
    SETTLED_ROUNDS = 2
};

Error polish_run(Task *task)
{
    const Point *best = task_best(task);
    if (!best || task_accept(task, best) || !(optimality_excess(task_measures(task), CLOSE, 0.0) <= 1.0))
        return ERROR_NONE;
    observer_note(task->observer, NOTE_INFO, "Polishing on the active set");
    Face face;
    Error error = face_init(&face, task, NULL);
    if (!error)
        face_guess(&face, best);
    for (int round = 0; !error && round < MAX_ROUNDS && !task_finished(task); round++) {
        error = face_solve(&face);
        if (error || task_accept_if_no_worse(task, &face.point))
            break;
        const Residuals *absolute = &task_measures(task)->absolute;
        int changes = face_update(&face);
        observer_note(task->observer, NOTE_DETAIL, "  primal %.1e, dual %.1e, gap %.1e; %d sides change",
                      absolute->primal, absolute->dual, absolute->gap, changes);
        if (changes == 0 && round >= SETTLED_ROUNDS)
            break;
    }
    face_free(&face);
    return error == ERROR_PIVOT ? ERROR_NONE : error;
}
