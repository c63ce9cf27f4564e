#include "tests/support/vertices.h"

#include <check.h>
#include <stdlib.h>

/* Gauss-Jordan on m rows of m + 1 numbers. The solution takes the last column. */
static bool eliminate(int m, long double *rows)
{
    int width = m + 1;
    for (int k = 0; k < m; k++) {
        int best = k;
        for (int i = k; i < m; i++)
            best = fabsl(rows[i * width + k]) > fabsl(rows[best * width + k]) ? i : best;
        long double pivot = rows[best * width + k];
        if (fabsl(pivot) < 1e-11L)
            return false;
        for (int j = k; j < width; j++) {
            long double held = rows[best * width + j];
            rows[best * width + j] = rows[k * width + j];
            rows[k * width + j] = held / pivot;
        }
        for (int i = 0; i < m; i++)
            for (int j = m; i != k && rows[i * width + k] != 0.0L && j >= k; j--)
                rows[i * width + j] -= rows[i * width + k] * rows[k * width + j];
    }
    return true;
}

/* Of [A, -I]. */
static double entry(const Problem *problem, int i, int k)
{
    const Sparse *a = &problem->a;
    if (k >= problem->n)
        return k - problem->n == i ? -1.0 : 0.0;
    for (Nonzero p = a->start[k]; p < a->start[k + 1]; p++)
        if (a->index[p] == i)
            return a->value[p];
    return 0.0;
}

static double cost(const Problem *problem, int k)
{
    return k < problem->n ? problem->c[k] : 0.0;
}

/* Infinite for a status that the variable cannot have. */
static double nonbasic_value(const Problem *problem, int k, int status)
{
    double lo = problem_lower(problem, k), up = problem_upper(problem, k);
    if (status == BASIS_FREE)
        return isinf(lo) && isinf(up) ? 0.0 : INFINITY;
    return status == BASIS_LOWER ? lo : up;
}

/* B x = -N v,  and  B'y = c. */
static bool set_up(const Problem *problem, const signed char *basis, long double *primal, long double *dual)
{
    int m = problem->m, count = 0;
    for (int k = 0; k < problem->n + m; k++) {
        bool basic = basis[k] == BASIS_BASIC;
        if (basic ? count == m : isinf(nonbasic_value(problem, k, basis[k])))
            return false;
        for (int i = 0; i < m; i++)
            if (basic)
                primal[i * (m + 1) + count] = dual[count * (m + 1) + i] = entry(problem, i, k);
            else
                primal[i * (m + 1) + m] -=
                    (long double)entry(problem, i, k) * nonbasic_value(problem, k, basis[k]);
        if (basic)
            dual[count++ * (m + 1) + m] = cost(problem, k);
    }
    return count == m;
}

double basis_error(const Problem *problem, const signed char *basis)
{
    int m = problem->m;
    size_t size = (size_t)m * (m + 1);
    long double *primal = calloc(2 * size + 1, sizeof *primal), *dual = primal + size;
    ck_assert(primal);
    double error =
        set_up(problem, basis, primal, dual) && eliminate(m, primal) && eliminate(m, dual) ? 0.0 : INFINITY;
    for (int k = 0, count = 0; isfinite(error) && k < problem->n + m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k);
        if (basis[k] == BASIS_BASIC) {
            double value = (double)primal[count++ * (m + 1) + m];
            error = larger(error, larger(lo - value, value - up));
        } else if (lo < up) {
            long double d = cost(problem, k);
            for (int i = 0; i < m; i++)
                d -= entry(problem, i, k) * dual[i * (m + 1) + m];
            error = larger(error, basis[k] == BASIS_FREE ? fabs((double)d) : basis[k] * (double)d);
        }
    }
    free(primal);
    return error;
}

void expect_vertex(const Problem *problem, const Solution *solution)
{
    const signed char *basis = solution->basis;
    ck_assert_msg(basis, "%s, without a basis", status_name(solution->status));
    ck_assert_double_le(basis_error(problem, basis), 1e-8);
    bool exact = true;
    for (int k = 0; k < problem->n + problem->m; k++)
        if (basis[k] == BASIS_BASIC)
            exact &= point_multiplier(&solution->point, k) == 0.0;
        else if (k < problem->n)
            exact &= solution->point.x[k] == nonbasic_value(problem, k, basis[k]);
    ck_assert(exact);
}
