#include "linalg/order/graph.h"

/* Leaves an ordering room to work in, within the range of Nonzero. */
static const double MAX_EDGE_ENDS = 1.5e9;

Error graph_of_matrix(const Sparse *upper, Arena *arena, Graph *graph)
{
    Index n = upper->cols;
    size_t ends = 2 * (size_t)(sparse_count(upper) - n);
    if ((double)ends + 2.0 * n >= MAX_EDGE_ENDS)
        return ERROR_TOO_LARGE;
    *graph = (Graph){n, arena_array(arena, n + 2L, sizeof(Nonzero)), arena_unset(arena, ends, sizeof(Index)),
                     NULL};
    if (arena->failed)
        return ERROR_MEMORY;
    Nonzero *next = graph->start + 1;
    for (Nonzero k = 0; k < sparse_count(upper); k++)
        next[upper->index[k] + 1]++;
    for (Index j = 0; j < n; j++)
        next[j + 1] += next[j] + upper->start[j + 1] - upper->start[j] - 2;
    for (Index j = 0; j < n; j++) {
        Nonzero own = next[j];
        for (Nonzero k = upper->start[j]; k < upper->start[j + 1]; k++) {
            Index i = upper->index[k];
            if (i != j) {
                graph->neighbour[own++] = i;
                graph->neighbour[next[i]++] = j;
            }
        }
        next[j] = own;
    }
    return ERROR_NONE;
}
