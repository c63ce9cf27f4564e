#include "core/curvature/global.h"

#include "core/prepare/convexity.h"

/* A row is left out of H if it would add more than  max(the entries of Q, this)  of its own. */
static const double MAX_FILL = 1e6;

/* A sum of terms that are finite, but for `open` of them. */
typedef struct {
    double sum;
    Index open;
} Activity;

static void activity_add(Activity *activity, double term)
{
    activity->sum += isfinite(term) ? term : 0.0;
    activity->open += !isfinite(term);
}

/* The sum without one of its terms; NaN if that is infinite. */
static double activity_without(Activity activity, double term)
{
    return activity.open > !isfinite(term) ? NAN : activity.sum - (isfinite(term) ? term : 0.0);
}

/* The least and the greatest value of row i, which is column i of `rows`, between these bounds. */
static void row_activities(const Sparse *rows, Index i, const double *lo, const double *up, Activity ends[2])
{
    ends[0] = ends[1] = (Activity){0};
    for (Nonzero k = rows->start[i]; k < rows->start[i + 1]; k++) {
        double a = rows->value[k];
        Index j = rows->index[k];
        if (a == 0.0)
            continue;
        activity_add(&ends[0], a * (a > 0.0 ? lo[j] : up[j]));
        activity_add(&ends[1], a * (a > 0.0 ? up[j] : lo[j]));
    }
}

/* Sets lo[n + m] and up[n + m]. fmin and fmax pass over a NaN. */
static void imply_sides(const Problem *problem, const Sparse *rows, double *lo, double *up)
{
    Index n = problem->n;
    Activity ends[2];
    vector_copy(n, lo, problem->col_lo);
    vector_copy(n, up, problem->col_up);
    for (Index i = 0; i < problem->m; i++) {
        row_activities(rows, i, lo, up, ends);
        for (Nonzero k = rows->start[i]; k < rows->start[i + 1]; k++) {
            double a = rows->value[k];
            Index j = rows->index[k];
            if (a == 0.0)
                continue;
            double most = (problem->row_up[i] - activity_without(ends[0], a * (a > 0.0 ? lo[j] : up[j]))) / a;
            double least =
                (problem->row_lo[i] - activity_without(ends[1], a * (a > 0.0 ? up[j] : lo[j]))) / a;
            lo[j] = fmax(lo[j], a > 0.0 ? least : most);
            up[j] = fmin(up[j], a > 0.0 ? most : least);
        }
    }
    for (Index i = 0; i < problem->m; i++) {
        row_activities(rows, i, lo, up, ends);
        lo[n + i] = fmax(problem->row_lo[i], activity_without(ends[0], 0.0));
        up[n + i] = fmin(problem->row_up[i], activity_without(ends[1], 0.0));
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

static void weigh(const Proof *proof, const Point *point, double room, const double *lo, const double *up)
{
    const Problem *problem = proof->problem;
    Index n = problem->n, curved = 0;
    for (Index j = 0; j < n; j++)
        curved += problem->q.start[j + 1] > problem->q.start[j];
    double rounding = ROUNDED_ZERO * vector_norm_inf(n, proof->diagonal);
    for (Index k = 0; k < n + problem->m; k++) {
        double range = up[k] - lo[k];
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
    double *lo = arena_doubles(&arena, count), *up = arena_doubles(&arena, count);
    Error error = arena.failed ? ERROR_MEMORY : sparse_transpose(&proof.rows, &problem->a);
    *holds = false;
    if (!error) {
        sparse_diagonal(&problem->q, proof.diagonal);
        imply_sides(problem, &proof.rows, lo, up);
        weigh(&proof, point, room, lo, up);
        error = test_h(&proof, resources, holds);
    }
    proof.with_rows = true;
    if (!error && !*holds && vector_norm_inf(problem->m, proof.weight + problem->n) > 0.0)
        error = test_h(&proof, resources, holds);
    sparse_free(&proof.rows);
    arena_free(&arena);
    return error;
}
