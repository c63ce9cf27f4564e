/* minimise x'Qx/2 - (Q u)'x  subject to  Ax <= A e + e,  x >= 0,  with a standard normal u. */
#include "scripts/generate/families.h"

#include "linalg/system/arena.h"
#include "linalg/vector.h"
#include "scripts/generate/random_matrix.h"

#include <math.h>

/* The entries of A are uniform from here to one more. */
#define LEAST_ENTRY 1e-6

/* More and Toraldo's Q = Y D Y, with the reflection Y = I - 2 y y' for a random unit y. The sizes in D
 * rise geometrically from 1 to 10^ncond, and each is negated with probability negeig / n. Fills the
 * values of a full Q. */
static void fill_hessian(const Member *member, Random *random, double *y, double *d, double *q)
{
    int n = member->n;
    for (int j = 0; j < n; j++) {
        y[j] = random_between(random, -1.0, 1.0);
        d[j] = n > 1 ? pow(10.0, member->ncond * j / (n - 1)) : 1.0;
        if (random_below(random, n) < member->negeig)
            d[j] = -d[j];
    }
    vector_scale(n, y, 1.0 / vector_norm_2(n, y));
    double ydy = 0.0;
    for (int j = 0; j < n; j++)
        ydy += y[j] * d[j] * y[j];
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            *q++ = (i == j ? d[j] : 0.0) + y[i] * y[j] * (4.0 * ydy - 2.0 * (d[i] + d[j]));
}

static void fill_vectors(Random *random, Problem *problem)
{
    vector_fill(problem->m, problem->row_up, 1.0);
    vector_fill(problem->n, problem->col_lo, 0.0);
    for (int j = 0; j < problem->n; j++) {
        sparse_add_column(&problem->a, j, FAMILY_INDEFINITE_START, problem->row_up);
        sparse_add_column(&problem->q, j, -random_normal(random), problem->c);
    }
}

Error family_indefinite(const Member *member, Problem *problem)
{
    Random random = {(uint64_t)member->seed};
    Arena arena = {0};
    int n = member->n, m = 1 + random_below(&random, 2 * n);
    Error error = problem_init(problem, m, n, 0, 0);
    if (!error)
        error = random_matrix(&random, &(RandomMatrix){m, n, 1.0, LEAST_ENTRY}, &problem->a);
    if (!error)
        error = random_matrix(&random, &(RandomMatrix){n, n, 1.0, 0.0}, &problem->q);
    double *y = arena_doubles(&arena, n), *d = arena_doubles(&arena, n);
    if (!error && arena.failed)
        error = ERROR_MEMORY;
    if (!error) {
        fill_hessian(member, &random, y, d, problem->q.value);
        fill_vectors(&random, problem);
    }
    arena_free(&arena);
    return error;
}
