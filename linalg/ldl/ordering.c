#include "linalg/ldl/ordering.h"

#include "linalg/system/arena.h"
#include "linalg/system/isolate.h"

#include <amd.h>
#include <limits.h>
#include <math.h>
#include <metis.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

/* For each entry, AMD takes at most about this long, where many rows are long but not dense. */
static const double AMD_SECONDS = 5e-6;

/* So it also sets aside rows with more than  max(AMD_DENSE_MEANS * mean length, AMD_MIN_DENSE)  entries. */
static const double AMD_DENSE_MEANS = 10.0;
static const double AMD_MIN_DENSE = 100.0;

/* METIS sets aside rows with this many tenths of the mean count of entries. */
enum {
    METIS_DENSE_TENTHS = 200
};

typedef struct {
    Nonzero *start; /* [n + 1] */
    Index *length;
    Index *neighbour;
    Nonzero room;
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
    for (Nonzero k = 0; k < sparse_count(upper); k++)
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
        double dense = larger(AMD_DENSE_MEANS * graph.start[n] / (double)n, AMD_MIN_DENSE) / sqrt((double)n);
        double info[AMD_INFO];
        double control[AMD_CONTROL] = {[AMD_DENSE] = smaller(dense, AMD_DEFAULT_DENSE), [AMD_AGGRESSIVE] = 1};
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
                    {{order, upper->cols * sizeof *order}, {fill, sizeof *fill}}};
    return isolate_run(&job, AMD_SECONDS * sparse_count(upper), deadline);
}

/* METIS prints when memory runs out. CHOLMOD's authors put its need at 10 integers an edge and 50 a node. */
static bool metis_may_fit(Index n, const Graph *graph)
{
    void *volatile trial = malloc((10 * (size_t)graph->start[n] + 50 * (size_t)n + 4096) * sizeof(idx_t));
    bool fits = trial != NULL;
    free(trial);
    return fits;
}

/* METIS seeds and draws from the rand() of the process, and traps two signals, which it gives back without
 * their flags. So calls take turns, on a generator of their own, and the host gets back what it had. A
 * SIGTERM for this thread waits until then. */
static bool call_metis(idx_t n, const Graph *graph, Index *order)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static int32_t generator[32];
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_PFACTOR] = METIS_DENSE_TENTHS;
    sigset_t term, mask;
    sigemptyset(&term);
    sigaddset(&term, SIGTERM);
    struct sigaction on_abort, on_term;

    pthread_mutex_lock(&lock);
    pthread_sigmask(SIG_BLOCK, &term, &mask);
    sigaction(SIGABRT, NULL, &on_abort);
    sigaction(SIGTERM, NULL, &on_term);
    char *host_generator = initstate(1, (char *)generator, sizeof generator);
    int outcome = METIS_NodeND(&n, graph->start, graph->neighbour, NULL, options, order, graph->length);
    setstate(host_generator);
    sigaction(SIGTERM, &on_term, NULL);
    sigaction(SIGABRT, &on_abort, NULL);
    pthread_mutex_unlock(&lock);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return outcome == METIS_OK;
}

static bool metis_work(void *context)
{
    _Static_assert(sizeof(idx_t) == sizeof(Index), "METIS must be built with 32-bit indices");
    const Ordering *ordering = context;
    Index n = ordering->upper->cols;
    Arena arena = {0};
    Graph graph;
    bool done = build_graph(ordering->upper, &arena, &graph) == ERROR_NONE && metis_may_fit(n, &graph) &&
                call_metis(n, &graph, ordering->order);
    arena_free(&arena);
    return done;
}

Error ordering_metis(const Sparse *upper, const Deadline *deadline, Index *order)
{
    Isolated job = {metis_work, &(Ordering){upper, order, NULL}, {{order, upper->cols * sizeof *order}}};
    return isolate_run(&job, INFINITY, deadline);
}
