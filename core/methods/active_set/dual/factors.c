#include "core/methods/active_set/dual/factors.h"

#include "linalg/rotation.h"
#include "linalg/vector.h"

/* Below the first fraction of Q(j, j), a pivot is rounding, and becomes the second. A column that Q lacks
 * counts as the mean of the diagonal. */
static const double ZERO_PIVOT = 1e-11;
static const double REGULARIZATION = 1e-7;

/* Columns of a triangle that are multiplied as one block. */
enum {
    STRIP = 32
};

/* Column k of L^-T, from those before it:  (e_k - J * row k of L) / L(k, k). */
static void extend_inverse(Dense j, int k, const double *minus_row, double inverse)
{
    double *column = dense_column(j, k);
    for (int first = 0; first < k; first += STRIP) {
        int end = first + STRIP < k ? first + STRIP : k;
        small_add_product(dense_block(j, 0, first, end, end - first), minus_row + first, column);
    }
    column[k] = 1.0;
    vector_scale(k + 1, column, inverse);
}

/* R lends its room to L. */
DualFactors dual_factors_new(const Sparse *q, Arena *arena)
{
    int n = q->cols;
    DualFactors factors = {small_new(arena, n, n), small_new(arena, n, n), 0};
    double *row = arena_unset(arena, n, sizeof *row), trace = 0.0;
    if (arena->failed)
        return factors;
    Dense l = factors.r;
    for (int k = 0; k < n; k++) {
        for (Nonzero at = q->start[k]; at < q->start[k + 1]; at++)
            *dense_at(l, q->index[at], k) = q->value[at];
        trace += *dense_at(l, k, k);
    }
    for (int k = 0; k < n; k++) {
        double size = *dense_at(l, k, k) > 0.0 ? *dense_at(l, k, k) : trace / n;
        double pivot = small_reduce_column(l, k, row);
        double inverse = 1.0 / sqrt(pivot > ZERO_PIVOT * size ? pivot : REGULARIZATION * size);
        vector_scale(n - k, dense_at(l, k, k), inverse);
        extend_inverse(factors.j, k, row, inverse);
    }
    return factors;
}

void dual_factors_solve(const DualFactors *factors, double *v)
{
    for (int k = factors->active - 1; k >= 0; k--) {
        v[k] /= *dense_at(factors->r, k, k);
        vector_add_scaled(k, v, -v[k], dense_column(factors->r, k));
    }
}

void dual_factors_solve_transposed(const DualFactors *factors, double *v)
{
    for (int k = 0; k < factors->active; k++)
        v[k] = (v[k] - vector_dot(k, dense_column(factors->r, k), v)) / *dense_at(factors->r, k, k);
}

/* The reflection  I + u u' / (alpha u_1),  with  u = d2 - alpha e_1,  takes d2 to alpha e_1. */
void dual_factors_add(DualFactors *factors, double *d, double *z)
{
    Dense null = dual_factors_null_space(factors);
    double *u = d + factors->active, *column = dense_column(factors->r, factors->active);
    double alpha = -copysign(sqrt(vector_dot(null.cols, u, u)), u[0]);
    vector_copy(factors->active, column, d);
    column[factors->active++] = alpha;
    u[0] -= alpha;
    vector_add_scaled(null.rows, z, -alpha, null.value);
    vector_scale(null.rows, z, 1.0 / (alpha * u[0]));
    small_add_outer(null, z, u);
}

void dual_factors_drop(DualFactors *factors, int place, double *d)
{
    Dense j = factors->j, r = factors->r;
    int active = --factors->active;
    for (int k = place; k < active; k++)
        vector_copy(k + 2, dense_column(r, k), dense_column(r, k + 1));
    for (int k = place; k < active; k++) {
        Rotation by = rotation_clearing(*dense_at(r, k, k), *dense_at(r, k + 1, k));
        rotate(active - k, dense_at(r, k, k), dense_at(r, k + 1, k), r.stride, by);
        rotate(j.rows, dense_column(j, k), dense_column(j, k + 1), 1, by);
        rotate(1, d + k, d + k + 1, 1, by);
    }
}
