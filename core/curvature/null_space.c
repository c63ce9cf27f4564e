#include "core/curvature/null_space.h"

#include "core/kkt/kkt.h"
#include "linalg/ldl/definite.h"
#include "linalg/random.h"
#include "linalg/system/arena.h"

#include <math.h>

/* A large delta rounds least, but lets directions through that only nearly keep the rows. Each of these
 * is tried only if the one before gave neither a proof nor a true direction. */
static const double DELTAS[] = {1e-5, 1e-8, 1e-11, 1e-14};

/* The delta of the test without a factor: large enough for conjugate gradients to converge. */
static const double ITERATIVE_DELTA = 1e-2;

/* A direction keeps the rows if  |Ad| <= ROW_TOLERANCE * |d|,  in the maximum norm. */
static const double ROW_TOLERANCE = 1e-11;

/* The relative size of the random perturbation of a given start for inverse iteration. */
static const double START_NOISE = 1e-3;

enum {
    EQUILIBRATION_PASSES = 6, /* each takes the square root of the imbalance */
    LINKING_PASSES = 4,       /* how many rows away from Q a column still takes its unit from it */
    INVERSE_ITERATIONS = 60,  /* each gains a factor of 1.5 on the directions without negative curvature */
    PROJECTION_STEPS = 10,
};

typedef struct {
    const Sparse *q, *a;
    Kkt *kkt;
    double *diagonal; /* [n + m] the shift, then delta */
    double *v;        /* [n + m] */
    double *product;  /* [n] */
} System;

/* max_i |M(i, j)| weight[i] */
static double weighted_column_max(const Sparse *matrix, Index j, const double *weight)
{
    double largest = 0.0;
    for (Nonzero k = matrix->start[j]; k < matrix->start[j + 1]; k++)
        largest = larger(fabs(matrix->value[k]) * weight[matrix->index[k]], largest);
    return largest;
}

/* Ruiz's iteration from a unit diagonal: a start that rescaling the columns does not change. */
static void curved_units(const Sparse *q, double *col, double *work)
{
    Index n = q->cols;
    sparse_diagonal(q, work);
    for (Index j = 0; j < n; j++)
        work[j] = work[j] != 0.0 ? 1.0 / sqrt(fabs(work[j])) : 0.0;
    for (Index j = 0; j < n; j++) {
        double linked = weighted_column_max(q, j, work);
        double largest = vector_norm_inf(q->start[j + 1] - q->start[j], q->value + q->start[j]);
        if (work[j] > 0.0 || largest == 0.0)
            col[j] = work[j];
        else
            col[j] = linked > 0.0 ? 1.0 / linked : 1.0 / sqrt(largest);
    }
    for (int pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
        for (Index j = 0; j < n; j++)
            work[j] = col[j] * weighted_column_max(q, j, col);
        for (Index j = 0; j < n; j++)
            if (work[j] > 0.0)
                col[j] /= sqrt(work[j]);
    }
}

/* row[i] = 1 / max_j |A(i, j)| col[j], or 0 where that has no term. */
static void row_units(const Sparse *a, const double *col, double *row)
{
    vector_fill(a->rows, row, 0.0);
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            row[a->index[k]] = larger(fabs(a->value[k]) * col[j], row[a->index[k]]);
    for (Index i = 0; i < a->rows; i++)
        row[i] = row[i] > 0.0 ? 1.0 / row[i] : 0.0;
}

void curvature_units(const Sparse *q, const Sparse *a, double *col, double *row, double *work)
{
    curved_units(q, col, work);
    for (int pass = 0; pass <= LINKING_PASSES; pass++) {
        row_units(a, col, row);
        for (Index j = 0; j < a->cols; j++) {
            if (col[j] > 0.0)
                continue;
            double linked = weighted_column_max(a, j, row);
            if (linked > 0.0)
                col[j] = 1.0 / linked;
            else if (pass == LINKING_PASSES)
                col[j] = 1.0;
        }
    }
    row_units(a, col, row);
}

static void scale_entries(Sparse *matrix, const double *row, const double *col)
{
    for (Index j = 0; j < matrix->cols; j++)
        for (Nonzero k = matrix->start[j]; k < matrix->start[j + 1]; k++)
            matrix->value[k] *= row[matrix->index[k]] * col[j];
}

/* Factors K, and tells whether Q + shift I + A'A / delta is definite. */
static Error factor(System *system, double shift, double delta, bool *definite)
{
    Index m = system->a->rows, n = system->a->cols;
    vector_fill(n, system->diagonal, shift);
    vector_fill(m, system->diagonal + n, delta);
    Error error = kkt_factor(system->kkt, system->diagonal, system->diagonal + n, &KKT_INDEFINITE);
    *definite = !error && kkt_inertia(system->kkt).positive == n;
    return error == ERROR_PIVOT ? ERROR_NONE : error;
}

/* Bisects until the leftmost eigenvalue of Q + A'A / delta lies between -2 *depth and -*depth, and
 * factors K with a shift of 3 *depth. */
static Error factor_past_leftmost(System *system, double delta, double *depth, bool *definite)
{
    const Sparse *q = system->q;
    double low = CURVATURE_TOLERANCE, high = 1.0;
    for (Index j = 0; j < q->cols; j++) /* Gershgorin's bound, as no entry exceeds 1 */
        high = larger(1.0 + q->start[j + 1] - q->start[j], high);
    while (high > 2.0 * low) {
        double middle = sqrt(low * high);
        Error error = factor(system, middle, delta, definite);
        if (error)
            return error;
        if (*definite)
            high = middle;
        else
            low = middle;
    }
    *depth = low;
    return factor(system, 3.0 * low, delta, definite);
}

static double rayleigh_quotient(const System *system, const double *d)
{
    Index n = system->q->cols;
    sparse_multiply_transposed(system->q, d, system->product);
    return vector_dot(n, d, system->product) / vector_dot(n, d, d);
}

/* Inverse iteration with the last factorization, until the curvature of d is `enough`. */
static void iterate_inverse(const System *system, double enough, double *d)
{
    Index m = system->a->rows, n = system->a->cols;
    for (int step = 0; step < INVERSE_ITERATIONS; step++) {
        vector_copy(n, system->v, d);
        vector_fill(m, system->v + n, 0.0);
        kkt_solve(system->kkt, system->v);
        vector_copy(n, d, system->v);
        vector_scale(n, d, 1.0 / vector_norm_inf(n, d));
        if (rayleigh_quotient(system, d) <= enough)
            return;
    }
}

/* Removes what delta has let into Ad. False if that does not converge. */
static bool project(const System *system, double *d)
{
    Index m = system->a->rows, n = system->a->cols;
    for (int step = 0; step < PROJECTION_STEPS; step++) {
        sparse_multiply(system->a, d, system->v + n);
        if (vector_norm_inf(m, system->v + n) <= ROW_TOLERANCE * vector_norm_inf(n, d))
            return true;
        vector_fill(n, system->v, 0.0);
        kkt_solve(system->kkt, system->v);
        vector_add_scaled(n, d, -1.0, system->v);
    }
    return false;
}

static void start_near(Index n, const double *guess, double *d)
{
    Random random = {0};
    double size = vector_norm_inf(n, guess);
    for (Index j = 0; j < n; j++)
        d[j] = guess[j] + (size > 0.0 ? START_NOISE * size : 1.0) * random_normal(&random);
}

static Error decide(System *system, const double *guess, bool *semidefinite, double *d)
{
    Index n = system->q->cols;
    for (size_t k = 0; k < sizeof DELTAS / sizeof *DELTAS; k++) {
        Error error = factor(system, CURVATURE_TOLERANCE, DELTAS[k], semidefinite);
        if (error || *semidefinite)
            return error;
        double depth = 0.0;
        bool definite = false;
        error = factor_past_leftmost(system, DELTAS[k], &depth, &definite);
        if (error)
            return error;
        if (!definite)
            continue;
        start_near(n, guess, d);
        iterate_inverse(system, -depth / 2.0, d);
        if (project(system, d) && rayleigh_quotient(system, d) < -CURVATURE_TOLERANCE / 4.0)
            return ERROR_NONE;
    }
    vector_fill(n, d, 0.0);
    return ERROR_NONE;
}

/* Analyses K, and makes it ready to be factored unless products alone prove Q semidefinite. */
static Error prepare(System *system, Resources resources, bool *semidefinite)
{
    Definite answer = DEFINITE_UNKNOWN;
    Error error = kkt_analyse(system->a, system->q, KKT_AUGMENTED, resources, &system->kkt);
    if (!error)
        error =
            definite_by_products(&(DefiniteTest){system->q, system->a, CURVATURE_TOLERANCE, ITERATIVE_DELTA},
                                 &kkt_size(system->kkt)->ldl, resources.deadline, &answer);
    *semidefinite = answer == DEFINITE_YES;
    return error || *semidefinite ? error : kkt_prepare(system->kkt);
}

Error curvature_test(Sparse *q, Sparse *a, Resources resources, bool *semidefinite, double *direction)
{
    Index m = a->rows, n = a->cols;
    *semidefinite = sparse_count(q) == 0;
    if (*semidefinite)
        return ERROR_NONE;
    Arena arena = {0};
    double *col = arena_doubles(&arena, n), *row = arena_doubles(&arena, m);
    double *guess = arena_doubles(&arena, n);
    System system = {
        .q = q,
        .a = a,
        .diagonal = arena_doubles(&arena, m + n),
        .v = arena_doubles(&arena, m + n),
        .product = arena_doubles(&arena, n),
    };
    Error error = ERROR_MEMORY;
    if (!arena.failed) {
        curvature_units(q, a, col, row, system.product);
        scale_entries(q, col, col);
        scale_entries(a, row, col);

        for (Index j = 0; j < n; j++)
            guess[j] = direction[j] / col[j];
        error = prepare(&system, resources, semidefinite);
    }
    if (!error && !*semidefinite)
        error = decide(&system, guess, semidefinite, direction);
    for (Index j = 0; j < n && !error; j++)
        direction[j] *= col[j];
    kkt_free(system.kkt);
    arena_free(&arena);
    return error;
}
