#include "core/search/mip.h"

#include <stdlib.h>
#include <string.h>

Error mip_copy(Mip *copy, const Mip *mip)
{
    *copy = (Mip){.integer = malloc(mip->problem.n + 1UL),
                  .gates = calloc(mip->gate_count + 1UL, sizeof(Gate)),
                  .gate_count = mip->gate_count};
    Error error = copy->integer && copy->gates ? problem_copy(&copy->problem, &mip->problem) : ERROR_MEMORY;
    if (error) {
        mip_free(copy);
        return error;
    }
    memcpy(copy->integer, mip->integer, mip->problem.n);
    for (Index k = 0; k < mip->gate_count; k++)
        copy->gates[k] = mip->gates[k];
    return ERROR_NONE;
}

void mip_free(Mip *mip)
{
    problem_free(&mip->problem);
    free(mip->integer);
    free(mip->gates);
    *mip = (Mip){0};
}

Error problem_with_rows(Problem *problem, const Problem *columns, Index count, const Row *rows)
{
    Index n = columns->n;
    long entries = 0;
    for (Index i = 0; i < count; i++)
        entries += rows[i].count;
    Error error = problem_init(problem, count, n, entries, sparse_count(&columns->q));
    if (error)
        return error;
    Sparse *a = &problem->a;
    for (Index i = 0; i < count; i++)
        for (Index at = 0; at < rows[i].count; at++)
            a->start[rows[i].index[at]]++;
    for (Index j = 0; j < n; j++)
        a->start[j + 1] += a->start[j];
    for (Index i = count - 1; i >= 0; i--) {
        for (Index at = 0; at < rows[i].count; at++) {
            Nonzero place = --a->start[rows[i].index[at]];
            a->index[place] = i;
            a->value[place] = rows[i].value[at];
        }
        problem->row_lo[i] = rows[i].lo;
        problem->row_up[i] = rows[i].up;
    }
    for (Index j = 0; j < n && !problem_is_linear(columns); j++)
        sparse_append_column(&problem->q, j, &columns->q, j, 0);
    problem->constant = columns->constant;
    vector_copy(n, problem->c, columns->c);
    vector_copy(n, problem->col_lo, columns->col_lo);
    vector_copy(n, problem->col_up, columns->col_up);
    return ERROR_NONE;
}

double problem_objective(const Problem *problem, const double *x)
{
    double sum = problem->constant + vector_dot(problem->n, problem->c, x);
    for (Index j = 0; j < problem->n && !problem_is_linear(problem); j++)
        sum += 0.5 * x[j] * sparse_column_dot(&problem->q, j, x);
    return sum;
}

static inline bool precedes(Ranked a, Ranked b)
{
    return a.key < b.key || (a.key == b.key && a.item < b.item);
}

/* Shell's sort with Ciura's gaps. The lists are short and many, and qsort would take four times as long. */
void ranked_sort(Index count, Ranked *ranked)
{
    static const Index gaps[] = {510774, 100894, 44842, 19930, 8858, 3937, 1750, 701,
                                 301,    132,    57,    23,    10,   4,    1};
    for (size_t k = 0; k < sizeof gaps / sizeof *gaps; k++)
        for (Index gap = gaps[k], next = gap; next < count; next++) {
            Ranked moved = ranked[next];
            Index at = next;
            for (; at >= gap && precedes(moved, ranked[at - gap]); at -= gap)
                ranked[at] = ranked[at - gap];
            ranked[at] = moved;
        }
}
