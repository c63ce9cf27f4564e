#include "core/prepare/presolve/rules.h"

#include <stdlib.h>

static bool may_go_on(const Reducer *reducer, long budget)
{
    return reducer->work < budget && !reducer->failed && !reducer->infeasible;
}

static bool drain(Reducer *reducer, Queue *queue, void (*rule)(Reducer *, int), long budget)
{
    bool any = queue->count > 0;
    while (queue->count > 0 && may_go_on(reducer, budget)) {
        Index k = queue->item[--queue->count];
        queue->listed[k] = false;
        rule(reducer, k);
    }
    return any && may_go_on(reducer, budget);
}

/* The rules that look only at what has changed. */
static Error settle(Reducer *reducer, long budget)
{
    bool late = deadline_reached(reducer->deadline);
    for (int round = 0; !late; round++) {
        bool had_rows = drain(reducer, &reducer->row_queue, reduce_row, budget);
        bool had_columns = drain(reducer, &reducer->col_queue, reduce_column, budget);
        if (!had_rows && !had_columns)
            break;
        late = round % 16 == 0 && deadline_reached(reducer->deadline);
    }
    return late ? ERROR_STOPPED : reducer->failed ? ERROR_MEMORY : ERROR_NONE;
}

/* The rules that sweep the whole matrix. */
typedef enum {
    SWEEP_ROWS,
    SWEEP_COLUMNS,
    SWEEP_FREE_COLUMNS,
    SWEEP_PARALLEL,
    SWEEP_INTEGERS,
    SWEEP_DOMINANCE,
    SWEEP_COUNT
} Sweep;

static void sweep(Reducer *reducer, Sweep which, long budget)
{
    if (which == SWEEP_PARALLEL)
        reduce_parallel(reducer);
    else if (which == SWEEP_FREE_COLUMNS)
        reduce_free_columns(reducer, budget);
    else if (which < SWEEP_INTEGERS)
        reduce_implied(reducer, which == SWEEP_COLUMNS);
    else if (reducer->integer && which == SWEEP_INTEGERS)
        reduce_implied_integers(reducer);
    else if (reducer->integer)
        reduce_dominated_binaries(reducer, budget);
}

static Error apply_rules(Reducer *reducer)
{
    int effort = reducer->integer ? PRESOLVE.integer_effort : 1;
    long size = (long)sparse_count(&reducer->problem->a) + reducer->m + reducer->n;
    long budget = effort * (PRESOLVE.min_work + PRESOLVE.work_per_entry * size);
    Error error = settle(reducer, budget);
    bool fruitful = true;
    for (int round = 0; round < effort * PRESOLVE.max_rounds && fruitful; round++) {
        Nonzero start = reducer->removed;
        for (Sweep which = 0; which < SWEEP_COUNT && !error && may_go_on(reducer, budget); which++) {
            sweep(reducer, which, budget);
            error = settle(reducer, budget);
        }
        fruitful = effort * (reducer->removed - start) >
                   PRESOLVE.min_removed * (reducer->m + reducer->n - reducer->removed);
    }
    return error;
}

Error presolve_run(const Problem *problem, PresolveIntegers *integers, const Deadline *deadline,
                   Presolve **result, Problem *reduced)
{
    *result = NULL;
    *reduced = (Problem){0};
    Presolve *presolve = calloc(1, sizeof *presolve);
    if (!presolve)
        return ERROR_MEMORY;
    presolve->m = problem->m;
    presolve->n = problem->n;
    Reducer reducer;
    Error error = reducer_init(&reducer, problem, presolve);
    reducer.deadline = deadline;
    reducer.integer = integers ? integers->integer : NULL;
    if (!error)
        error = apply_rules(&reducer);
    if (integers)
        *integers = (PresolveIntegers){integers->integer, reducer.infeasible, (double)reducer.work};
    bool changed = reducer.changed && !reducer.infeasible;
    if (!error && changed)
        error = reducer_result(&reducer, reduced);
    arena_free(&reducer.arena);
    /* Numbers near the limits of a double may have overflowed on the way. */
    if (!error && changed && problem_find_crossed_sides(reduced) < 0 && isfinite(reduced->constant) &&
        vector_is_finite(reduced->n, reduced->c)) {
        *result = presolve;
        return ERROR_NONE;
    }
    problem_free(reduced);
    presolve_free(presolve);
    return error;
}

Index presolve_origin(const Presolve *presolve, Index k)
{
    return k < presolve->kept_n ? presolve->kept_col[k]
                                : presolve->n + presolve->kept_row[k - presolve->kept_n];
}

void presolve_free(Presolve *presolve)
{
    if (!presolve)
        return;
    free(presolve->steps);
    free(presolve->terms);
    arena_free(&presolve->arena);
    free(presolve);
}
