#include "core/prepare/presolve.h"

#include "linalg/arena.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

struct Presolve {
    Arena arena;
    const Problem *problem;
    int *new_row, *new_col; /* the number in the reduced problem, or -1 */
    double *fixed;          /* [n] the value of each removed column, else zero */
};

/* Numbers what stays: all but fixed columns, free rows, and empty rows that hold. */
static bool choose(Presolve *presolve, int *m, int *n)
{
    const Problem *p = presolve->problem;
    for (int j = 0; j < p->n; j++) {
        bool fixed = p->col_lo[j] == p->col_up[j];
        presolve->new_col[j] = fixed ? -1 : (*n)++;
        presolve->fixed[j] = fixed ? p->col_lo[j] : 0.0;
    }
    for (int k = 0; k < sparse_count(&p->a); k++)
        presolve->new_row[p->a.index[k]] = 1;
    for (int i = 0; i < p->m; i++) {
        bool idle = presolve->new_row[i] ? isinf(p->row_lo[i]) && isinf(p->row_up[i])
                                         : p->row_lo[i] <= 0.0 && p->row_up[i] >= 0.0;
        presolve->new_row[i] = idle ? -1 : (*m)++;
    }
    return *m < p->m || *n < p->n;
}

static Error build(const Presolve *presolve, int m, int n, Problem *reduced)
{
    const Problem *p = presolve->problem;
    Error error = problem_init(reduced, m, n, 0, 0);
    sparse_free(&reduced->a);
    sparse_free(&reduced->q);
    if (!error)
        error = sparse_select(&reduced->a, &p->a, presolve->new_row, presolve->new_col);
    if (!error)
        error = sparse_select(&reduced->q, &p->q, presolve->new_col, presolve->new_col);
    if (error)
        return error;
    for (int i = 0; i < p->m; i++)
        if (presolve->new_row[i] >= 0) {
            reduced->row_lo[presolve->new_row[i]] = p->row_lo[i];
            reduced->row_up[presolve->new_row[i]] = p->row_up[i];
        }
    reduced->constant = p->constant;
    for (int j = 0; j < p->n; j++) {
        double qx = sparse_column_dot(&p->q, j, presolve->fixed), x = presolve->fixed[j];
        int to = presolve->new_col[j];
        if (to >= 0) {
            reduced->c[to] = p->c[j] + qx;
            reduced->col_lo[to] = p->col_lo[j];
            reduced->col_up[to] = p->col_up[j];
            continue;
        }
        reduced->constant += x * (p->c[j] + qx / 2.0);
        for (int k = p->a.start[j]; k < p->a.start[j + 1]; k++) {
            int i = presolve->new_row[p->a.index[k]];
            if (i >= 0) {
                reduced->row_lo[i] -= p->a.value[k] * x;
                reduced->row_up[i] -= p->a.value[k] * x;
            }
        }
    }
    return ERROR_NONE;
}

Error presolve_run(const Problem *problem, const Deadline *deadline, Presolve **presolve, Problem *reduced)
{
    *presolve = NULL;
    *reduced = (Problem){0};
    if (deadline_reached(deadline))
        return ERROR_NONE;
    Presolve *made = calloc(1, sizeof *made);
    if (!made)
        return ERROR_MEMORY;
    made->problem = problem;
    made->new_row = arena_ints(&made->arena, problem->m);
    made->new_col = arena_ints(&made->arena, problem->n);
    made->fixed = arena_doubles(&made->arena, problem->n);
    int m = 0, n = 0;
    Error error = made->arena.failed ? ERROR_MEMORY : ERROR_NONE;
    if (!error && choose(made, &m, &n)) {
        error = build(made, m, n, reduced);
        if (!error) {
            *presolve = made;
            return ERROR_NONE;
        }
    }
    problem_free(reduced);
    presolve_free(made);
    return error;
}

static void spread(int n, const int *map, const double *reduced, double *original)
{
    for (int k = 0; k < n; k++)
        original[k] = map[k] >= 0 ? reduced[map[k]] : 0.0;
}

static void gather(int n, const int *map, const double *original, double *reduced)
{
    for (int k = 0; k < n; k++)
        if (map[k] >= 0)
            reduced[map[k]] = original[k];
}

void presolve_restore_farkas(Presolve *presolve, const Point *reduced, Point *original)
{
    const Problem *p = presolve->problem;
    spread(p->m, presolve->new_row, reduced->y, original->y);
    spread(p->n, presolve->new_col, reduced->z, original->z);
    for (int j = 0; j < p->n; j++)
        if (presolve->new_col[j] < 0)
            original->z[j] = -sparse_column_dot(&p->a, j, original->y);
}

void presolve_restore_point(Presolve *presolve, const Point *reduced, Point *original)
{
    const Problem *p = presolve->problem;
    spread(p->n, presolve->new_col, reduced->x, original->x);
    vector_add_scaled(p->n, original->x, 1.0, presolve->fixed);
    presolve_restore_farkas(presolve, reduced, original);
    for (int j = 0; j < p->n; j++)
        if (presolve->new_col[j] < 0)
            original->z[j] += p->c[j] + sparse_column_dot(&p->q, j, original->x);
}

void presolve_restore_direction(Presolve *presolve, const double *reduced, double *original)
{
    spread(presolve->problem->n, presolve->new_col, reduced, original);
}

void presolve_reduce_point(Presolve *presolve, const Point *original, Point *reduced)
{
    gather(original->n, presolve->new_col, original->x, reduced->x);
    gather(original->m, presolve->new_row, original->y, reduced->y);
    gather(original->n, presolve->new_col, original->z, reduced->z);
}

void presolve_free(Presolve *presolve)
{
    if (!presolve)
        return;
    arena_free(&presolve->arena);
    free(presolve);
}
