#include "core/curvature/global.h"

#include "core/prepare/convexity.h"
#include "core/prepare/presolve/activity.h"

/* A row is left out of H if it would add more than  max(the entries of Q, this)  of its own. */
static const double MAX_FILL = 1e6;

static Range narrowed(Range a, Range b)
{
    return (Range){larger(a.lo, b.lo), smaller(a.up, b.up)};
}

/* Of row i, which is column i of `rows`, between these bounds. */
static Activity row_activity(const Sparse *rows, Index i, const Range *bounds)
{
    Activity activity = {0};
    for (Nonzero k = rows->start[i]; k < rows->start[i + 1]; k++)
        if (rows->value[k] != 0.0)
            activity_add(&activity, range_times(bounds[rows->index[k]], rows->value[k]));
    return activity;
}

/* Sets sides[n + m]. */
static void imply_sides(const Problem *problem, const Sparse *rows, Range *sides)
{
    Index n = problem->n;
    for (Index k = 0; k < n + problem->m; k++)
        sides[k] = (Range){problem_lower(problem, k), problem_upper(problem, k)};
    for (Index i = 0; i < problem->m; i++) {
        Activity activity = row_activity(rows, i, sides);
        for (Nonzero k = rows->start[i]; k < rows->start[i + 1]; k++) {
            Range *bounds = &sides[rows->index[k]];
            if (rows->value[k] != 0.0)
                *bounds =
                    narrowed(*bounds, activity_implied(&activity, sides[n + i], *bounds, rows->value[k]));
        }
    }
    for (Index i = 0; i < problem->m; i++) {
        Activity activity = row_activity(rows, i, sides);
        sides[n + i] = narrowed(sides[n + i], activity_range(&activity));
    }
}

typedef struct {
    const Problem *problem;
    Sparse rows;      /* A' */
    double *diagonal; /* [n] of Q */
    double *weight;   /* [n + m] of each column and row in H; infinite for a column that cannot move */
    bool with_rows;
} Proof;

/* The test of H allows for rounding in proportion to its diagonal, so a row may no more than double that. */
static double row_weight(const Proof *proof, Index i, double earned)
{
    const Sparse *rows = &proof->rows;
    double length = rows->start[i + 1] - rows->start[i], most = INFINITY;
    for (Nonzero k = rows->start[i]; k < rows->start[i + 1]; k++)
        if (proof->diagonal[rows->index[k]] > 0.0)
            most = smaller(proof->diagonal[rows->index[k]] / (rows->value[k] * rows->value[k]), most);
    bool fits = length * length <= larger(sparse_count(&proof->problem->q), MAX_FILL);
    return fits && isfinite(most) ? smaller(earned, most) : 0.0;
}

static void weigh(const Proof *proof, const Point *point, double room, const Range *sides)
{
    const Problem *problem = proof->problem;
    Index n = problem->n, curved = 0;
    for (Index j = 0; j < n; j++)
        curved += problem->q.start[j + 1] > problem->q.start[j];
    double rounding = ROUNDED_ZERO * vector_norm_inf(n, proof->diagonal);
    for (Index k = 0; k < n + problem->m; k++) {
        double range = sides[k].up - sides[k].lo;
        double multiplier = usable_multiplier(point_multiplier(point, k), problem_lower(problem, k),
                                              problem_upper(problem, k));
        double earned = range > 0.0 ? 2.0 * fabs(multiplier) / range : INFINITY;
        double diagonal = k < n ? proof->diagonal[k] : 0.0;
        if (k >= n)
            proof->weight[k] = row_weight(proof, k - n, earned);
        else if (isinf(range)) /* with nothing to price it by, rounding on the diagonal is forgiven */
            proof->weight[k] = diagonal < 0.0 ? smaller(-diagonal, rounding) : MAX_ROUNDING_SHIFT * diagonal;
        else if (problem->q.start[k + 1] > problem->q.start[k])
            proof->weight[k] = range > 0.0 ? earned + 2.0 * room / curved / (range * range) : INFINITY;
        else
            proof->weight[k] = earned;
    }
}

/* One column of H as it is summed. */
typedef struct {
    double *value; /* [n] */
    Index *in;     /* [n] 1 + the last column with an entry in each row */
    Index *rows, count;
} Column;

static void column_add(Column *column, Index j, Index i, double value)
{
    if (column->in[i] != j + 1) {
        column->in[i] = j + 1;
        column->value[i] = 0.0;
        column->rows[column->count++] = i;
    }
    column->value[i] += value;
}

static void sum_column(const Proof *proof, Index j, Column *column)
{
    const Sparse *q = &proof->problem->q, *a = &proof->problem->a, *rows = &proof->rows;
    column->count = 0;
    if (isinf(proof->weight[j]))
        return;
    for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
        column_add(column, j, q->index[k], q->value[k]);
    column_add(column, j, j, proof->weight[j]);
    for (Nonzero k = a->start[j]; proof->with_rows && k < a->start[j + 1]; k++) {
        Index i = a->index[k];
        double weight = proof->weight[q->cols + i];
        for (Nonzero p = rows->start[i]; weight > 0.0 && p < rows->start[i + 1]; p++)
            column_add(column, j, rows->index[p], weight * a->value[k] * rows->value[p]);
    }
}

/* Its rows ascend, as those of a transpose do. */
static Error form_h(const Proof *proof, Arena *arena, Sparse *h)
{
    Index n = proof->problem->n;
    Column column = {arena_doubles(arena, n), arena_array(arena, n, sizeof(Index)),
                     arena_array(arena, n, sizeof(Index)), 0};
    if (arena->failed)
        return ERROR_MEMORY;
    long entries = 0;
    for (Index j = 0; j < n; j++) {
        sum_column(proof, j, &column);
        entries += column.count;
    }
    Sparse unsorted;
    Error error = sparse_init(&unsorted, n, n, entries);
    for (Index j = 0; j < n; j++)
        column.in[j] = 0;
    for (Index j = 0; !error && j < n; j++) {
        sum_column(proof, j, &column);
        unsorted.start[j + 1] = unsorted.start[j];
        for (Index k = 0; k < column.count; k++)
            if (isfinite(proof->weight[column.rows[k]]))
                sparse_append_entry(&unsorted, j, column.rows[k], column.value[column.rows[k]]);
    }
    if (!error)
        error = sparse_transpose(h, &unsorted);
    sparse_free(&unsorted);
    return error;
}

static Error test_h(const Proof *proof, Resources resources, bool *holds)
{
    Arena arena = {0};
    Problem bound = {.n = proof->problem->n};
    Convexity convexity = NOT_CONVEX;
    Error error = form_h(proof, &arena, &bound.q);
    if (!error)
        error = convexity_test(&bound, resources, &convexity);
    *holds = !error && convexity == CONVEX;
    sparse_free(&bound.q);
    arena_free(&arena);
    return error == ERROR_TOO_LARGE ? ERROR_NONE : error;
}

/* The rows fill H in, so it is tried without them first. */
Error global_test(const Problem *problem, const Point *point, double room, Resources resources, bool *holds)
{
    size_t count = (size_t)problem->n + problem->m;
    Arena arena = {0};
    Proof proof = {problem, .diagonal = arena_doubles(&arena, problem->n),
                   .weight = arena_doubles(&arena, count)};
    Range *sides = arena_unset(&arena, count, sizeof *sides);
    Error error = arena.failed ? ERROR_MEMORY : sparse_transpose(&proof.rows, &problem->a);
    *holds = false;
    if (!error) {
        sparse_diagonal(&problem->q, proof.diagonal);
        imply_sides(problem, &proof.rows, sides);
        weigh(&proof, point, room, sides);
        error = test_h(&proof, resources, holds);
    }
    proof.with_rows = true;
    if (!error && !*holds && vector_norm_inf(problem->m, proof.weight + problem->n) > 0.0)
        error = test_h(&proof, resources, holds);
    sparse_free(&proof.rows);
    arena_free(&arena);
    return error;
}
