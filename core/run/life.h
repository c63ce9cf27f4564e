/* The life of a task, for those who run methods: open, run one or more, close. */
#ifndef CQP_CORE_RUN_LIFE_H
#define CQP_CORE_RUN_LIFE_H

#include "core/run/task.h"

/* Prepares the problem as the settings ask, or finishes at once if its sides cross. All that `model` points
 * at must outlive the task; its `run` and `logged` are not read. Call task_close also after an error. */
Error task_open(Task *task, const Subproblem *model, Resources resources, const Observer *observer);

/* Prepares the original model afresh, for another attempt. Pointers into the old problem die. */
Error task_prepare_again(Task *task, bool presolve, bool scaling);

/* For a solved task: opens it again without presolve, with its solution as the start. *method found that. */
Error task_prepare_at_solution(Task *task, const char **method);

const Problem *task_original(const Task *task);
bool task_has_sides(const Task *task);

/* Accepts the best point if it meets the measures, though not all that task_accept asks beyond them. */
void task_accept_last_resort(Task *task);

/* Whether the best point is so good that no certificate can exist. */
bool task_is_nearly_solved(Task *task);

/* Frees the task, and gives its outcome. `error` is what its last method returned. */
void task_close(Task *task, Error error, Solution *solution);

#endif
