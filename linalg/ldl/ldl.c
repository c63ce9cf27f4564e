#include "linalg/ldl/ldl.h"

#include "linalg/arena.h"

#include <amd.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Ldl {
    Arena arena;
    int n;
    const Deadline *deadline;
    LdlSize size;
    int *order, *parent, *count, *mark, *stack;
    int *k_start, *k_index, *k_source; /* the upper triangle of P K P' */
    int *start, *index;
    double *value, *pivot, *work;
};

static void permute_pattern(Ldl *ldl, const Sparse *upper)
{
    int n = ldl->n, *place = ldl->mark, *next = ldl->stack;
    for (int k = 0; k < n; k++)
        place[ldl->order[k]] = k;
    for (int pass = 0; pass < 2; pass++) {
        for (int j = 0; j < n; j++)
            for (int p = upper->start[j]; p < upper->start[j + 1]; p++) {
                int a = place[upper->index[p]], b = place[j], col = a > b ? a : b;
                if (pass == 0) {
                    ldl->k_start[col + 1]++;
                    continue;
                }
                ldl->k_index[next[col]] = a + b - col;
                ldl->k_source[next[col]++] = p;
            }
        for (int j = 0; j < n && pass == 0; j++) {
            next[j] = ldl->k_start[j];
            ldl->k_start[j + 1] += ldl->k_start[j];
        }
    }
}

static void count_columns(Ldl *ldl)
{
    for (int k = 0; k < ldl->n; k++) {
        ldl->parent[k] = -1;
        ldl->mark[k] = k;
        for (int p = ldl->k_start[k]; p < ldl->k_start[k + 1]; p++)
            for (int j = ldl->k_index[p]; ldl->mark[j] != k; j = ldl->parent[j]) {
                if (ldl->parent[j] < 0)
                    ldl->parent[j] = k;
                ldl->count[j]++;
                ldl->mark[j] = k;
            }
    }
    LdlSize *size = &ldl->size;
    for (int j = 0; j < ldl->n; j++) {
        size->entries += ldl->count[j];
        size->flops += (ldl->count[j] + 1.0) * (ldl->count[j] + 1.0);
    }
    size->factor_cost = 0.4 * size->flops + 5.0 * size->entries + 10.0 * ldl->n;
    size->solve_cost = 1.5 * size->entries + 8.0 * ldl->n;
    size->ordering_cost = 60.0 * ldl->k_start[ldl->n];
    size->ordering = "AMD";
}

Error ldl_analyze(const Sparse *upper, const LdlOptions *options, Ldl **result)
{
    *result = NULL;
    Ldl *ldl = calloc(1, sizeof *ldl);
    if (!ldl)
        return ERROR_MEMORY;
    int n = ldl->n = upper->cols;
    ldl->deadline = options->deadline;
    int **arrays[] = {&ldl->order, &ldl->parent,  &ldl->count, &ldl->mark,
                      &ldl->stack, &ldl->k_start, &ldl->start};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        *arrays[k] = arena_ints(&ldl->arena, n + 1L);
    ldl->k_index = arena_ints(&ldl->arena, sparse_count(upper));
    ldl->k_source = arena_ints(&ldl->arena, sparse_count(upper));
    if (ldl->arena.failed ||
        (n > 0 && amd_order(n, upper->start, upper->index, ldl->order, NULL, NULL) < 0)) {
        ldl_free(ldl);
        return ERROR_MEMORY;
    }
    permute_pattern(ldl, upper);
    count_columns(ldl);
    *result = ldl;
    return ERROR_NONE;
}

Error ldl_improve_order(Ldl *ldl)
{
    (void)ldl;
    return ERROR_NONE;
}

const LdlSize *ldl_size(const Ldl *ldl)
{
    return &ldl->size;
}

Error ldl_prepare(Ldl *ldl)
{
    if (ldl->size.entries > INT_MAX)
        return ERROR_TOO_LARGE;
    for (int j = 0; j < ldl->n; j++)
        ldl->start[j + 1] = ldl->start[j] + ldl->count[j];
    ldl->index = arena_ints(&ldl->arena, ldl->start[ldl->n]);
    ldl->value = arena_doubles(&ldl->arena, ldl->start[ldl->n]);
    ldl->pivot = arena_doubles(&ldl->arena, ldl->n);
    ldl->work = arena_doubles(&ldl->arena, ldl->n);
    return ldl->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

/* Computes row k of L and returns its pivot. */
static double factor_row(Ldl *ldl, const double *values, int k)
{
    int top = ldl->n;
    double *x = ldl->work;
    ldl->mark[k] = k;
    ldl->count[k] = 0;
    for (int p = ldl->k_start[k]; p < ldl->k_start[k + 1]; p++) {
        int length = 0;
        x[ldl->k_index[p]] = values[ldl->k_source[p]];
        for (int j = ldl->k_index[p]; ldl->mark[j] != k; j = ldl->parent[j]) {
            ldl->stack[length++] = j;
            ldl->mark[j] = k;
        }
        while (length > 0)
            ldl->stack[--top] = ldl->stack[--length];
    }
    double d = x[k];
    x[k] = 0.0;
    for (; top < ldl->n; top++) {
        int j = ldl->stack[top], end = ldl->start[j] + ldl->count[j]++;
        double xj = x[j];
        x[j] = 0.0;
        for (int p = ldl->start[j]; p < end; p++)
            x[ldl->index[p]] -= ldl->value[p] * xj;
        ldl->index[end] = k;
        ldl->value[end] = xj / ldl->pivot[j];
        d -= ldl->value[end] * xj;
    }
    return d;
}

Error ldl_factor(Ldl *ldl, const double *values, const LdlPivoting *pivoting, LdlInertia *inertia)
{
    *inertia = (LdlInertia){0};
    memset(ldl->work, 0, ldl->n * sizeof *ldl->work);
    for (int k = 0; k < ldl->n; k++) {
        if (k % 256 == 255 && deadline_reached(ldl->deadline))
            return ERROR_STOPPED;
        double d = factor_row(ldl, values, k);
        int row = ldl->order[k];
        double sign = pivoting->sign[row];
        if (!((sign != 0.0 ? sign * d : fabs(d)) > pivoting->least[row])) {
            if (!pivoting->instead)
                return ERROR_PIVOT;
            d = sign < 0.0 ? -pivoting->instead[row] : pivoting->instead[row];
            inertia->replaced++;
        }
        ldl->pivot[k] = d;
        inertia->positive += d > 0.0;
        inertia->negative += d < 0.0;
    }
    return ERROR_NONE;
}

/* b = P' L^-T work. */
static void solve_backward(Ldl *ldl, double *b)
{
    double *x = ldl->work;
    for (int j = ldl->n - 1; j >= 0; j--) {
        double xj = x[j];
        for (int p = ldl->start[j]; p < ldl->start[j + 1]; p++)
            xj -= ldl->value[p] * x[ldl->index[p]];
        b[ldl->order[j]] = x[j] = xj;
    }
}

void ldl_solve(Ldl *ldl, int count, double *b)
{
    double *x = ldl->work;
    for (; count > 0; count--, b += ldl->n) {
        for (int j = 0; j < ldl->n; j++)
            x[j] = b[ldl->order[j]];
        for (int j = 0; j < ldl->n; j++) {
            double xj = x[j];
            for (int p = ldl->start[j]; p < ldl->start[j + 1]; p++)
                x[ldl->index[p]] -= ldl->value[p] * xj;
            x[j] = xj / ldl->pivot[j];
        }
        solve_backward(ldl, b);
    }
}

void ldl_pivots(const Ldl *ldl, double *pivots)
{
    for (int j = 0; j < ldl->n; j++)
        pivots[ldl->order[j]] = ldl->pivot[j];
}

void ldl_pivot_direction(Ldl *ldl, int row, double *v)
{
    for (int j = 0; j < ldl->n; j++)
        ldl->work[j] = ldl->order[j] == row ? 1.0 : 0.0;
    solve_backward(ldl, v);
}

void ldl_free(Ldl *ldl)
{
    if (!ldl)
        return;
    arena_free(&ldl->arena);
    free(ldl);
}
