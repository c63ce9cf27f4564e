#include "linalg/ldl/ordering.h"

#include "linalg/system/arena.h"
#include "linalg/system/isolate.h"

#include <amd.h>
#include <limits.h>
#include <math.h>
#include <metis.h>

/* For each entry, AMD takes at most about this long, where many rows are long but not dense. */
static const double AMD_SECONDS = 5e-6;

/* So it also sets aside rows with this many times the mean count of entries, and at least that many. */
static const double AMD_DENSE_MEANS = 10.0, AMD_LEAST_DENSE = 100.0;

/* METIS sets aside rows with this many tenths of the mean count of entries. */
enum {
    METIS_DENSE_TENTHS = 200
};

typedef struct {
    int *start, *length; /* [n + 1] */
    int *neighbour;
    int room;
} Graph;

typedef struct {
    const Sparse *upper;
    Index *order;
    Fill *fill;
} Ordering;

/* Both triangles without the diagonal, with the elbow room that AMD wants. */
static double graph_room(const Sparse *upper)
{
    return 2.4 * (sparse_count(upper) - upper->cols) + 2.0 * upper->cols + 1.0;
}
static Error build_graph(const Sparse *upper, Arena *arena, Graph *graph)
{
    Index n = upper->cols;
    double room = graph_room(upper);
    if (room >= INT_MAX)
        return ERROR_TOO_LARGE;
    *graph = (Graph){arena_ints(arena, n + 1L), arena_ints(arena, n + 1L),
                     arena_unset(arena, (size_t)room, sizeof(int)), (int)room};
    if (arena->failed)
        return ERROR_MEMORY;
    for (int k = 0; k < sparse_count(upper); k++)
        graph->length[upper->index[k]]++;
    for (Index j = 0; j < n; j++) {
        graph->start[j + 1] = graph->start[j] + graph->length[j] + upper->start[j + 1] - upper->start[j] - 2;
        graph->length[j] = 0;
    }
    for (Index j = 0; j < n; j++)
        for (Nonzero k = upper->start[j]; k < upper->start[j + 1]; k++) {
            Index i = upper->index[k];
            if (i != j) {
                graph->neighbour[graph->start[j] + graph->length[j]++] = i;
                graph->neighbour[graph->start[i] + graph->length[i]++] = j;
            }
        }
    return ERROR_NONE;
}

static bool amd_work(void *context)
{
    const Ordering *ordering = context;
    const Sparse *upper = ordering->upper;
    size_t n = upper->cols;
    Arena arena = {0};
    Graph graph;
    int *work = arena_unset(&arena, 6 * n, sizeof *work);
    Error error = build_graph(upper, &arena, &graph);
    if (!error) {
        double dense =
            larger(AMD_DENSE_MEANS * graph.start[n] / (double)n, AMD_LEAST_DENSE) / sqrt((double)n);
        double info[AMD_INFO],
            control[AMD_CONTROL] = {[AMD_DENSE] = smaller(dense, AMD_DEFAULT_DENSE), [AMD_AGGRESSIVE] = 1};
        amd_2((int)n, graph.start, graph.neighbour, graph.length, graph.room, graph.start[n], work, work + n,
              ordering->order, work + 2 * n, work + 3 * n, work + 4 * n, work + 5 * n, control, info);
        *ordering->fill = (Fill){info[AMD_LNZ], 2.0 * info[AMD_NMULTSUBS_LDL] + info[AMD_LNZ] + (double)n};
    }
    arena_free(&arena);
    return !error;
}

Error ordering_amd(const Sparse *upper, const Deadline *deadline, Index *order, Fill *fill)
{
    *fill = (Fill){0};
    if (upper->cols == 0)
        return ERROR_NONE;
    if (graph_room(upper) >= INT_MAX)
        return ERROR_TOO_LARGE;
    Isolated job = {amd_work,
                    &(Ordering){upper, order, fill},
                    {{order, upper->cols * sizeof *order}, {fill, sizeof *fill}},
                    NULL};
    return isolate_if_late(&job, AMD_SECONDS * sparse_count(upper), deadline);
}

static bool metis_work(void *context)
{
    _Static_assert(sizeof(idx_t) == sizeof(int), "METIS must be built with 32-bit indices");
    const Ordering *ordering = context;
    const Sparse *upper = ordering->upper;
    Arena arena = {0};
    Graph graph;
    idx_t n = upper->cols, options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_PFACTOR] = METIS_DENSE_TENTHS;
    bool done = build_graph(upper, &arena, &graph) == ERROR_NONE &&
                METIS_NodeND(&n, graph.start, graph.neighbour, NULL, options, ordering->order,
                             graph.length) == METIS_OK;
    arena_free(&arena);
    return done;
}

Error ordering_metis(const Sparse *upper, const Deadline *deadline, Index *order)
{
    Isolated job = {
        metis_work, &(Ordering){upper, order, NULL}, {{order, upper->cols * sizeof *order}}, NULL};
    return isolate_run(&job, deadline);
}
