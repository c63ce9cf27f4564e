#include "core/prepare/scaling.h"

#include "linalg/system/arena.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Passes that bring the mean entry of each row and column to 1, then passes that do so for the largest.
 * The first kind undoes any scaling that the model came with; the second bounds what is left. */
enum {
    MEAN_PASSES = 6,
    LARGEST_PASSES = 2
};

/* No factor goes beyond 2 to this power, either way, so that no scaled number overflows. */
static const float MAX_EXPONENT = 60.0F;

/* In the means, smaller entries count as 2 to this power: a few tiny ones would mislead. */
static const float MIN_LOG = -8.0F;

/* An entry below 2 to this power times the largest in its row is noise, and has no say at all. */
static const float NEGLIGIBLE_LOG = -56.0F;

/* The work is done on binary logarithms, in single precision. */
typedef struct {
    float *a, *q;      /* of each entry; -INFINITY for one that is negligible */
    float *row, *col;  /* of each factor */
    float *row_total;  /* [m] scratch */
    float *row_weight; /* [m] one over the number of entries that count */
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

/* log2 |v| to within 0.09, from the bits of v. */
static float rough_log2(double v)
{
    uint64_t bits;
    memcpy(&bits, &v, sizeof bits);
    return (float)((int)(bits >> 36 & 0x7ffffff) - (1023 << 16)) * 0x1p-16F;
}

static double power_of_two(float exponent)
{
    int whole = (int)(clamp(exponent, -MAX_EXPONENT, MAX_EXPONENT) + 1023.5);
    uint64_t bits = (uint64_t)whole << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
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

static void pass_over_noise(const Sparse *a, const Logs *logs)
{
    float *largest = logs->row_total;
    for (Index i = 0; i < a->rows; i++)
        largest[i] = -INFINITY;
    for (Nonzero k = 0; k < sparse_count(a); k++)
        largest[a->index[k]] = larger_log(logs->a[k], largest[a->index[k]]);
    for (Nonzero k = 0; k < sparse_count(a); k++)
        if (logs->a[k] > largest[a->index[k]] + NEGLIGIBLE_LOG)
            logs->row_weight[a->index[k]] += 1.0F;
        else
            logs->a[k] = -INFINITY;
    for (Index i = 0; i < a->rows; i++)
        logs->row_weight[i] = 1.0F / larger_log(logs->row_weight[i], 1.0F);
}

static bool column_counts(const Sparse *a, const Logs *logs, Index j)
{
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
        if (logs->a[k] > -INFINITY)
            return true;
    return false;
}

/* One sweep of Curtis and Reid's least-squares scaling of A: rows, then columns. */
static void balance_means(const Sparse *a, const Logs *logs)
{
    memset(logs->row_total, 0, (size_t)a->rows * sizeof *logs->row_total);
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            if (logs->a[k] > -INFINITY)
                logs->row_total[a->index[k]] +=
                    larger_log(logs->a[k] + logs->col[j] + logs->row[a->index[k]], MIN_LOG);
    for (Index i = 0; i < a->rows; i++)
        logs->row[i] -= logs->row_total[i] * logs->row_weight[i];
    for (Index j = 0; j < a->cols; j++) {
        float total = 0.0F;
        Index count = 0;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            if (logs->a[k] > -INFINITY) {
                total += larger_log(logs->a[k] + logs->row[a->index[k]] + logs->col[j], MIN_LOG);
                count++;
            }
        if (count > 0)
            logs->col[j] -= total / (float)count;
    }
}

/* One pass of Ruiz's equilibration of [Q A'; A 0], with Q times 2^cost. */
static void balance_largest(const Problem *problem, const Logs *logs, float cost)
{
    const Sparse *a = &problem->a, *q = &problem->q;
    for (Index i = 0; i < a->rows; i++)
        logs->row_total[i] = -INFINITY;
    for (Index j = 0; j < a->cols; j++) {
        float largest = -INFINITY;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            Index i = a->index[k];
            float entry = logs->a[k] + logs->row[i] + logs->col[j];
            largest = larger_log(entry, largest);
            logs->row_total[i] = larger_log(entry, logs->row_total[i]);
        }
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            largest = larger_log(logs->q[k] + cost + logs->col[q->index[k]] + logs->col[j], largest);
        if (largest > -INFINITY)
            logs->col[j] -= largest / 2.0F;
    }
    for (Index i = 0; i < a->rows; i++)
        if (logs->row_total[i] > -INFINITY)
            logs->row[i] -= logs->row_total[i] / 2.0F;
}

/* The logarithm of the factor that brings the mean diagonal entry of Q to 1. Columns that A does not
 * scale get that diagonal entry themselves. */
static float balance_quadratic(const Problem *problem, const Logs *logs)
{
    const Sparse *a = &problem->a, *q = &problem->q;
    double total = 0.0;
    int count = 0;
    for (Index j = 0; j < q->cols; j++)
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            if (q->index[k] == j && q->value[k] != 0.0 && column_counts(a, logs, j)) {
                total += logs->q[k] + 2.0F * logs->col[j];
                count++;
            }
    float cost = count > 0 ? (float)(-total / count) : 0.0F;
    for (Index j = 0; j < q->cols; j++)
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            if (q->index[k] == j && q->value[k] != 0.0 && !column_counts(a, logs, j))
                logs->col[j] = -(logs->q[k] + cost) / 2.0F;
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
        problem->c[j] *= scaling->cost * col;
        problem->col_lo[j] /= col;
        problem->col_up[j] /= col;
    }
    for (Index i = 0; i < problem->m; i++) {
        problem->row_lo[i] *= scaling->row[i];
        problem->row_up[i] *= scaling->row[i];
    }
    problem->constant *= scaling->cost;
}

static void choose_factors(const Problem *problem, const Logs *logs, const Deadline *deadline,
                           Scaling *scaling)
{
    pass_over_noise(&problem->a, logs);
    for (int pass = 0; pass < MEAN_PASSES && !deadline_reached(deadline); pass++)
        balance_means(&problem->a, logs);
    float cost = balance_quadratic(problem, logs);
    for (int pass = 0; pass < LARGEST_PASSES && !deadline_reached(deadline); pass++)
        balance_largest(problem, logs, cost);

    for (Index i = 0; i < problem->m; i++)
        scaling->row[i] = power_of_two(logs->row[i]);
    for (Index j = 0; j < problem->n; j++)
        scaling->col[j] = power_of_two(logs->col[j]);
    scaling->cost = power_of_two(cost);
}

Error scaling_choose(Scaling *scaling, const Problem *problem, const Deadline *deadline)
{
    Arena arena = {0};
    Logs logs = {
        .a = arena_unset(&arena, sparse_count(&problem->a), sizeof(float)),
        .q = arena_unset(&arena, sparse_count(&problem->q), sizeof(float)),
        .row = arena_array(&arena, problem->m, sizeof(float)),
        .col = arena_array(&arena, problem->n, sizeof(float)),
        .row_total = arena_array(&arena, problem->m, sizeof(float)),
        .row_weight = arena_array(&arena, problem->m, sizeof(float)),
    };
    Error error = arena.failed ? ERROR_MEMORY : ERROR_NONE;
    if (!error) {
        take_logs(&problem->a, logs.a);
        take_logs(&problem->q, logs.q);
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
