#include "core/methods/active_set/crossover/basis.h"

#include <math.h>

/* Smaller entries of a solved column are no pivots. */
static const double LEAST_PIVOT = 1e-9;

/* A basis is singular if a pivot falls below this share of its column. */
static const double SINGULAR = 1e-11;

/* The basis is factored afresh when the updates hold this many times the entries of the factors. */
enum {
    WORN = 4
};

Error basis_init(Basis *basis, const Task *task)
{
    const Problem *problem = task->problem;
    Index m = problem->m, n = problem->n, total = n + m;
    *basis = (Basis){.task = task, .m = m, .total = total};
    double **vectors[] = {&basis->lo, &basis->up, &basis->cost, &basis->v, &basis->reduced, &basis->column};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = arena_doubles(&basis->arena, total);
    basis->is_basic = arena_array(&basis->arena, total, sizeof(bool));
    basis->list = arena_ints(&basis->arena, total);
    Error error = basis->arena.failed
                      ? ERROR_MEMORY
                      : sparse_init(&basis->whole, m, total, (long)sparse_count(&problem->a) + m);
    for (Index k = 0; !error && k < total; k++) {
        if (k < n)
            sparse_append_column(&basis->whole, k, &problem->a, k, 0);
        else
            sparse_append_entry(&basis->whole, k, k - n, -1.0);
        basis->lo[k] = problem_lower(problem, k);
        basis->up[k] = problem_upper(problem, k);
        basis->cost[k] = k < n ? problem->c[k] : 0.0;
    }
    if (!error)
        error = sparse_transpose(&basis->by_rows, &basis->whole);
    return error ? error : lu_init(&basis->lu, &basis->whole, basis->task->resources.deadline);
}

void basis_free(Basis *basis)
{
    lu_free(&basis->lu);
    sparse_free(&basis->whole);
    sparse_free(&basis->by_rows);
    arena_free(&basis->arena);
}

Error basis_factor(Basis *basis, int count, double tolerance)
{
    Lu *lu = &basis->lu;
    lu_clear(lu);
    Error error = lu_add_columns(lu, count, basis->list, tolerance);
    count = 0;
    for (Index i = 0; i < basis->m; i++)
        if (lu->basic[i] < 0)
            basis->list[count++] = basis->total - basis->m + i;
    if (!error && count > 0)
        error = lu_add_columns(lu, count, basis->list, 0.0);
    for (Index k = 0; k < basis->total; k++)
        basis->is_basic[k] = false;
    for (Index i = 0; !error && i < basis->m; i++)
        basis->is_basic[lu->basic[i]] = true;
    return error;
}

Error basis_refactor(Basis *basis)
{
    for (Index i = 0; i < basis->m; i++)
        basis->list[i] = basis->lu.basic[i];
    return basis_factor(basis, basis->m, SINGULAR);
}

void basis_solve_values(Basis *basis)
{
    for (int pass = 0; pass < 2; pass++) {
        sparse_multiply(&basis->whole, basis->v, basis->column);
        lu_solve(&basis->lu, basis->column);
        for (Index i = 0; i < basis->m; i++)
            basis->v[basis->lu.basic[i]] -= basis->column[i];
    }
}

void basis_solve_costs(Basis *basis, const double *cost)
{
    for (Index i = 0; i < basis->m; i++)
        basis->column[i] = cost[basis->lu.basic[i]];
    lu_solve_transposed(&basis->lu, basis->column);
    for (Index k = 0; k < basis->total; k++)
        basis->reduced[k] =
            basis->is_basic[k] ? 0.0 : cost[k] - sparse_column_dot(&basis->whole, k, basis->column);
}

void basis_solve_column(Basis *basis, Index k)
{
    vector_fill(basis->m, basis->column, 0.0);
    sparse_add_column(&basis->whole, k, 1.0, basis->column);
    lu_solve(&basis->lu, basis->column);
}

Error basis_exchange(Basis *basis, Index row, Index k)
{
    Lu *lu = &basis->lu;
    basis->is_basic[lu->basic[row]] = false;
    basis->is_basic[k] = true;
    Error error = lu_replace(lu, row, k, basis->column);
    long factors = lu->l.start[lu->l.count] + (long)lu->u.start[lu->u.count] + basis->m;
    bool worn = lu->updates.count == LU_MAX_UPDATES || lu->updates.start[lu->updates.count] > WORN * factors;
    return !error && worn ? basis_refactor(basis) : error;
}

/* The side that a basic value runs into at this rate. One that is violated is met from outside. */
static double side_ahead(const Basis *basis, Index k, double rate)
{
    bool below = basis->v[k]<basis->lo[k] - basis->primal_tolerance, above = basis->v[k]> basis->up[k] +
                 basis->primal_tolerance;
    if (rate > 0.0)
        return below ? basis->lo[k] : above ? INFINITY : basis->up[k];
    return above ? basis->up[k] : below ? -INFINITY : basis->lo[k];
}

Error basis_move(Basis *basis, Index k, double target, double *moved)
{
    double sign = target > basis->v[k] ? 1.0 : -1.0, step = fabs(target - basis->v[k]), loose = step,
           best_rate = 0.0;
    const int *basic = basis->lu.basic;
    int count = 0, row = -1;
    basis_solve_column(basis, k);
    /* Harris's two passes: the largest pivot among the sides that are reached within the tolerance. */
    for (Index i = 0; i < basis->m; i++) {
        double rate = -sign * basis->column[i];
        if (rate != 0.0)
            basis->list[count++] = i;
        if (fabs(rate) > LEAST_PIVOT)
            loose = smaller(((side_ahead(basis, basic[i], rate) - basis->v[basic[i]]) / rate) +
                                0.5 * basis->primal_tolerance / fabs(rate),
                            loose);
    }
    loose = larger(loose, 0.0);
    for (int at = 0; at < count && loose < fabs(target - basis->v[k]); at++) {
        Index i = basis->list[at];
        double rate = -sign * basis->column[i],
               reach = (side_ahead(basis, basic[i], rate) - basis->v[basic[i]]) / rate;
        if (fabs(rate) > larger(best_rate, LEAST_PIVOT) && reach <= loose) {
            best_rate = fabs(rate);
            row = i;
            step = larger(reach, 0.0);
        }
    }
    *moved = step;
    if (step == INFINITY)
        return ERROR_NONE;
    double reached = row < 0 ? target : side_ahead(basis, basic[row], -sign * basis->column[row]);
    for (int at = 0; at < count; at++)
        basis->v[basic[basis->list[at]]] -= sign * step * basis->column[basis->list[at]];
    basis->v[k] += sign * step;
    basis->v[row < 0 ? k : basic[row]] = reached;
    return row < 0 ? ERROR_NONE : basis_exchange(basis, row, k);
}
