#include "core/methods/active_set/crossover/crossover.h"

#include "core/methods/active_set/crossover/vertex.h"
#include "core/methods/active_set/working_set/working_set.h"
#include "core/run/life.h"

enum {
    STEPS_PER_ROW = 10,
    LEAST_STEPS = 1000,
    MAX_ROUNDS = 10
};

/* Puts columns exactly on their sides, and gives every multiplier the sign of its side, or zero. */
static Error offer(Face *face)
{
    const Problem *problem = face->problem;
    Point *point = &face->point;
    Index n = problem->n;
    for (Index k = 0; k < n + problem->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k),
               *multiplier = k < n ? &point->z[k] : &point->y[k - n];
        if (k < n && face->side[k] == SIDE_BETWEEN)
            face->side[k] = (signed char)(point->x[k] <= lo   ? SIDE_LOWER
                                          : point->x[k] >= up ? SIDE_UPPER
                                                              : SIDE_BETWEEN);
        if (k < n && face->side[k] != SIDE_BETWEEN)
            point->x[k] = face->side[k] == SIDE_LOWER ? lo : up;
        if (lo < up && face->side[k] * *multiplier >= 0.0)
            *multiplier = 0.0;
    }
    return task_accept(face->task, point) ? task_set_sides(face->task, face->side) : ERROR_NONE;
}

static Error settle_face(Face *face)
{
    Error error = ERROR_NONE;
    for (int round = 0; !error && round < MAX_ROUNDS && task_next_iteration(face->task); round++) {
        error = face_solve(face);
        if (!error && face_update(face) == 0)
            return offer(face);
    }
    return error == ERROR_PIVOT ? ERROR_NONE : error;
}

static Error cross_over(Task *task, const char *method)
{
    bool linear = problem_is_linear(task->problem), found = false;
    task_begin(task, &(Stage){method, LEAST_STEPS + STEPS_PER_ROW * (long)task->problem->m, NULL});
    Face face;
    Error error = face_init(&face, task, NULL);
    if (!error) {
        face_guess(&face, task->start);
        error = linear ? vertex_find(&face, &found) : settle_face(&face);
    }
    if (!error && found)
        error = offer(&face);
    face_free(&face);
    return error || linear || task_finished(task) ? error : working_set_run(task);
}

Error crossover_run(Task *task)
{
    const char *method;
    if (!task_is_solved(task) || (task_has_sides(task) && !problem_is_linear(task_original(task))))
        return ERROR_NONE;
    Error error = task_prepare_at_solution(task, &method);
    if (!error)
        error = cross_over(task, method);
    if (!task_has_sides(task) && error != ERROR_MEMORY)
        observer_note(task->observer, NOTE_WARNING,
                      "the crossover did not finish; the solution is optimal, but not exactly complementary");
    return error;
}
