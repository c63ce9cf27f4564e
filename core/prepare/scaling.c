#include "core/prepare/scaling.h"

#include "linalg/system/arena.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    /* Passes of Curtis and Reid, which undo any scaling that the model came with; then passes of Ruiz, which
     * bound the largest entries. Either kind ends once no factor moves by more than 2^converged. */
    int mean_passes, ruiz_passes;
    float converged;
    /* In the means an entry counts as at least 2^min_log, since a few tiny ones would mislead. One below
     * 2^negligible times the largest in its row does not count at all. */
    float min_log, negligible;
    /* Each factor lies within 2^max_exponent of 1, so that no scaled number overflows. */
    float max_exponent;
} SCALING = {.mean_passes = 6,
             .ruiz_passes = 2,
             .converged = 0.25F,
             .min_log = -8.0F,
             .negligible = -56.0F,
             .max_exponent = 60.0F};

/* The rows, or the columns. */
typedef struct {
    Index count;
    Index *of_entry;
    float *factor;
    float *step;   /* by which the last pass lowered it; the entries do not show that yet */
    float *weight; /* one over the number of its entries; 0 for none */
} Lines;

/* The work is done on binary logarithms, in single precision. Negligible entries of A are left out. */
typedef struct {
    Nonzero count;
    float *a; /* as scaled */
    float *q; /* as given; -INFINITY for zero */
    Lines rows, cols;
} Logs;

Error scaling_init(Scaling *scaling, Index m, Index n)
{
    *scaling = (Scaling){vector_new(m, 1.0), vector_new(n, 1.0), 1.0};
    if (scaling->row && scaling->col)
        return ERROR_NONE;
    scaling_free(scaling);
    return ERROR_MEMORY;
}

void scaling_free(Scaling *scaling)
{
    free(scaling->row);
    free(scaling->col);
    *scaling = (Scaling){0};
}

void scaling_copy(Scaling *to, const Scaling *from, Index m, Index n)
{
    vector_copy(m, to->row, from->row);
    vector_copy(n, to->col, from->col);
    to->cost = from->cost;
}

/* log2 |v| to within 0.09, from the bits of v. */
static float rough_log2(double v)
{
    uint64_t bits;
    memcpy(&bits, &v, sizeof bits);
    return (float)((int)(bits >> 36 & 0x7ffffff) - (1023 << 16)) * 0x1p-16F;
}

/* The nearest power of two. */
static double factor_of(float exponent)
{
    return power_of_two((int)(clamp(exponent, -SCALING.max_exponent, SCALING.max_exponent) + 1023.5) - 1023);
}

static void take_logs(const Sparse *a, float *logs)
{
    for (Nonzero k = 0; k < sparse_count(a); k++)
        logs[k] = a->value[k] != 0.0 ? rough_log2(a->value[k]) : -INFINITY;
}

static float larger_log(float a, float b)
{
    return a > b ? a : b;
}

static void count_entries(const Logs *logs, const Lines *lines)
{
    for (Nonzero k = 0; k < logs->count; k++)
        lines->weight[lines->of_entry[k]] += 1.0F;
    for (Index k = 0; k < lines->count; k++)
        lines->weight[k] = lines->weight[k] > 0.0F ? 1.0F / lines->weight[k] : 0.0F;
}

static void list_entries(const Sparse *a, Logs *logs)
{
    float *largest = logs->rows.step;
    for (Index i = 0; i < a->rows; i++)
        largest[i] = -INFINITY;
    for (Nonzero k = 0; k < sparse_count(a); k++)
        largest[a->index[k]] = larger_log(logs->a[k], largest[a->index[k]]);
    Nonzero count = 0;
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero k = a->start[j], end = a->start[j + 1]; k < end; k++) {
            Index i = a->index[k];
            float entry = logs->a[k];
            logs->a[count] = entry;
            logs->rows.of_entry[count] = i;
            logs->cols.of_entry[count] = j;
            count += entry > largest[i] + SCALING.negligible;
        }
    logs->count = count;
    count_entries(logs, &logs->rows);
    count_entries(logs, &logs->cols);
}

/* Half a sweep of Curtis and Reid's least-squares scaling of A, after one over the others. True if it
 * settles. */
static bool balance_means(const Logs *logs, const Lines *lines, const Lines *others)
{
    float *restrict a = logs->a, *restrict step = lines->step;
    memset(step, 0, (size_t)lines->count * sizeof *step);
    for (Nonzero k = 0; k < logs->count; k++) {
        a[k] -= others->step[others->of_entry[k]];
        step[lines->of_entry[k]] += larger_log(a[k], SCALING.min_log);
    }
    int moved = 0;
    for (Index k = 0; k < lines->count; k++) {
        step[k] *= lines->weight[k];
        lines->factor[k] -= step[k];
        moved |= fabsf(step[k]) > SCALING.converged;
    }
    return !moved;
}

static bool lower_by_half(const Lines *lines)
{
    int moved = 0;
    for (Index k = 0; k < lines->count; k++) {
        float step = lines->step[k] > -INFINITY ? lines->step[k] / 2.0F : 0.0F;
        lines->step[k] = step;
        lines->factor[k] -= step;
        moved |= fabsf(step) > SCALING.converged;
    }
    return !moved;
}

/* One pass of Ruiz's equilibration of [Q A'; A 0], with Q times 2^cost. True if it settles. */
static bool balance_largest(const Sparse *q, const Logs *logs, float cost)
{
    const Lines *rows = &logs->rows, *cols = &logs->cols;
    for (Nonzero k = 0; k < logs->count; k++)
        logs->a[k] -= rows->step[rows->of_entry[k]] + cols->step[cols->of_entry[k]];
    for (Index i = 0; i < rows->count; i++)
        rows->step[i] = -INFINITY;
    for (Index j = 0; j < cols->count; j++)
        cols->step[j] = -INFINITY;
    for (Index j = 0; j < cols->count && sparse_count(q) > 0; j++) {
        float largest = -INFINITY;
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            largest = larger_log(logs->q[k] + cols->factor[q->index[k]], largest);
        cols->step[j] = largest + cost + cols->factor[j];
    }
    for (Nonzero k = 0; k < logs->count; k++) {
        Index i = rows->of_entry[k], j = cols->of_entry[k];
        rows->step[i] = larger_log(logs->a[k], rows->step[i]);
        cols->step[j] = larger_log(logs->a[k], cols->step[j]);
    }
    bool settled = lower_by_half(rows);
    return lower_by_half(cols) && settled;
}

/* The logarithm of the factor that brings the mean diagonal entry of Q to 1. Columns that A does not
 * scale get that diagonal entry themselves. */
static float balance_quadratic(const Sparse *q, const Logs *logs)
{
    const Lines *cols = &logs->cols;
    double total = 0.0;
    Index count = 0;
    for (Index j = 0; j < q->cols; j++)
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            if (q->index[k] == j && q->value[k] != 0.0 && cols->weight[j] > 0.0F) {
                total += logs->q[k] + 2.0F * cols->factor[j];
                count++;
            }
    float cost = count > 0 ? (float)(-total / count) : 0.0F;
    for (Index j = 0; j < q->cols; j++)
        for (Nonzero k = q->start[j]; cols->weight[j] == 0.0F && k < q->start[j + 1]; k++)
            if (q->index[k] == j && q->value[k] != 0.0)
                cols->factor[j] = -(logs->q[k] + cost) / 2.0F;
    return cost;
}

void scaling_apply_to_problem(const Scaling *scaling, Problem *problem)
{
    Sparse *a = &problem->a, *q = &problem->q;
    for (Index j = 0; j < problem->n; j++) {
        double col = scaling->col[j];
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            a->value[k] *= scaling->row[a->index[k]] * col;
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            q->value[k] *= scaling->cost * scaling->col[q->index[k]] * col;
    }
    scaling_apply_to_vectors(scaling, problem, problem);
}

void scaling_apply_to_vectors(const Scaling *scaling, const Problem *unscaled, Problem *scaled)
{
    for (Index j = 0; j < scaled->n; j++) {
        scaled->c[j] = unscaled->c[j] * (scaling->cost * scaling->col[j]);
        scaled->col_lo[j] = unscaled->col_lo[j] / scaling->col[j];
        scaled->col_up[j] = unscaled->col_up[j] / scaling->col[j];
    }
    for (Index i = 0; i < scaled->m; i++) {
        scaled->row_lo[i] = unscaled->row_lo[i] * scaling->row[i];
        scaled->row_up[i] = unscaled->row_up[i] * scaling->row[i];
    }
    scaled->constant = unscaled->constant * scaling->cost;
}

static void choose_factors(const Problem *problem, const Logs *logs, const Deadline *deadline,
                           Scaling *scaling)
{
    bool settled = false;
    for (int pass = 0; pass < SCALING.mean_passes && !settled && !deadline_reached(deadline); pass++) {
        balance_means(logs, &logs->rows, &logs->cols);
        settled = balance_means(logs, &logs->cols, &logs->rows);
    }
    memset(logs->rows.step, 0, (size_t)problem->m * sizeof(float));
    float cost = problem_is_linear(problem) ? 0.0F : balance_quadratic(&problem->q, logs);
    settled = false;
    for (int pass = 0; pass < SCALING.ruiz_passes && !settled && !deadline_reached(deadline); pass++)
        settled = balance_largest(&problem->q, logs, cost);

    for (Index i = 0; i < problem->m; i++)
        scaling->row[i] = factor_of(logs->rows.factor[i]);
    for (Index j = 0; j < problem->n; j++)
        scaling->col[j] = factor_of(logs->cols.factor[j]);
    scaling->cost = factor_of(cost);
}

static Lines lines_new(Index count, Nonzero entries, Arena *arena)
{
    return (Lines){count, arena_unset(arena, entries, sizeof(Index)),
                   arena_array(arena, count, sizeof(float)), arena_array(arena, count, sizeof(float)),
                   arena_array(arena, count, sizeof(float))};
}

Error scaling_choose(Scaling *scaling, const Problem *problem, const Deadline *deadline)
{
    Arena arena = {0};
    Nonzero entries = sparse_count(&problem->a);
    Logs logs = {
        .a = arena_unset(&arena, entries, sizeof(float)),
        .q = arena_unset(&arena, sparse_count(&problem->q), sizeof(float)),
        .rows = lines_new(problem->m, entries, &arena),
        .cols = lines_new(problem->n, entries, &arena),
    };
    Error error = arena.failed ? ERROR_MEMORY : ERROR_NONE;
    if (!error) {
        take_logs(&problem->a, logs.a);
        take_logs(&problem->q, logs.q);
        list_entries(&problem->a, &logs);
        choose_factors(problem, &logs, deadline, scaling);
    }
    arena_free(&arena);
    return error;
}

void scaling_apply(const Scaling *scaling, const Point *unscaled, Point *scaled)
{
    for (Index j = 0; j < unscaled->n; j++) {
        scaled->x[j] = unscaled->x[j] / scaling->col[j];
        scaled->z[j] = unscaled->z[j] * scaling->col[j] * scaling->cost;
    }
    for (Index i = 0; i < unscaled->m; i++)
        scaled->y[i] = unscaled->y[i] * scaling->cost / scaling->row[i];
}

void scaling_undo(const Scaling *scaling, const Point *scaled, Point *unscaled)
{
    double inverse_cost = 1.0 / scaling->cost;
    for (Index j = 0; j < scaled->n; j++) {
        unscaled->x[j] = scaled->x[j] * scaling->col[j];
        unscaled->z[j] = scaled->z[j] * inverse_cost / scaling->col[j];
    }
    for (Index i = 0; i < scaled->m; i++)
        unscaled->y[i] = scaled->y[i] * scaling->row[i] * inverse_cost;
}
