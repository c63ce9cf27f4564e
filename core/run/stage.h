/* One method's part of a run: its iterations, their limits, and its table in the log. */
#ifndef CQP_CORE_RUN_STAGE_H
#define CQP_CORE_RUN_STAGE_H

#include "core/run/task.h"

/* The table of an interior-point method starts with these columns, and others borrow them. */
/* clang-format off */
#define IPM_COLUMNS                                                                                          \
    {"p-feas", CELL_REAL, false}, {"d-feas", CELL_REAL, false}, {"com-slk", CELL_REAL, false},               \
    {"obj", CELL_OBJECTIVE, false}, {"step", CELL_REAL, false}, {"target", CELL_REAL, false}
/* clang-format on */

typedef struct {
    const char *method;  /* a static string, for the log and the solution; NULL leaves the credit as it is */
    long max_iterations; /* of this stage, unless the user set a limit */
    const Table *table;  /* NULL for a stage that prints no rows */
} Stage;

/* The first has the best point of the stage before verified. The second is for a stage that goes on from it.
 */
void stage_begin(const Task *task, const Stage *stage);
void stage_continue(const Task *task, const Stage *stage);

/* Sets the cost of an iteration of a stage that factors nothing, in the unit of LdlSize. */
void stage_price_iterations(const Task *task, double cost);

/* Logs a row of the stage's table under the current iteration number. */
void stage_log_row(const Task *task, const double *cells);

/* False once the attempt is over, or at the stage's limit. Otherwise the second counts one more iteration. */
bool stage_may_iterate(const Task *task);
bool stage_next_iteration(const Task *task);

/* Whether the attempt is over: a claim holds, it has failed or was refused, or a limit of the user's was
 * reached.
 */
bool stage_is_over(const Task *task);

/* Ends the run as `unsupported`. The message says why, and what to use. */
void stage_refuse(const Task *task, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
