/* The step that runs the dense dual active-set method: its limit, its log, and the check of its result. */
#include "core/driver/actions.h"

#include "core/methods/active_set/dual/dual_set.h"
#include "core/run/stage.h"

/* It may take  MIN_ITERATIONS + ITERATIONS_PER_COLUMN * n  iterations. The table has a row for each of the
 * first ones, and then whenever their count has doubled. */
enum {
    MIN_ITERATIONS = 50,
    ITERATIONS_PER_COLUMN = 4,
    FIRST_ROWS = 10
};

static const TableColumn COLUMNS[] = {IPM_COLUMNS, {"active", CELL_COUNT, true}};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

static void log_row(const Task *task, DualSet *set)
{
    if (!observer_wants(task->observer, NOTE_INFO))
        return;
    DualSetReport report = dual_set_report(set);
    stage_log_row(task,
                  (double[]){report.primal, report.dual, 0.0, report.objective, NAN, NAN, report.active});
}

static void iterate(const Task *task, DualSet *set, long limit)
{
    Run *run = task->run;
    MethodResult result = {.ending = ENDING_LIMIT};
    log_row(task, set);
    for (long done = 0; result.ending == ENDING_LIMIT && done < limit && !stage_is_over(task);) {
        long slice = done < FIRST_ROWS ? 1 : done;
        result = dual_set_solve(set, slice < limit - done ? slice : limit - done);
        done += result.iterations;
        counter_add_pivots(&run->counter, result.iterations);
        if (result.iterations > 0)
            log_row(task, set);
    }
    dual_set_get_point(set, &run->trial);
    if (result.ending == ENDING_CONVERGED)
        run_check_solution(run);
}

Error dense_step_run(const Task *task)
{
    long limit = MIN_ITERATIONS + (long)ITERATIONS_PER_COLUMN * task->problem->n;
    stage_begin(task, &(Stage){"dual-active-set", limit, &TABLE});
    Arena arena = task_arena(task);
    DualSet *set = dual_set_new(task->problem, &arena);
    if (set)
        iterate(task, set, limit);
    arena_free(&arena);
    return set ? ERROR_NONE : ERROR_MEMORY;
}
