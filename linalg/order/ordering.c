#include "linalg/order/ordering.h"

#include "linalg/order/dissection.h"
#include "linalg/order/greedy.h"

#include <string.h>

/* An entry of L, which each solve reads, costs as much as so many flops. */
static const double ENTRY_FLOPS = 230.0;

typedef struct {
    const char *name;
    Index lowest; /* the separators from this height on go last together; 0 if each height is a stage */
} Strategy;

static const Strategy GREEDY = {"minimum fill", 0};
static const Strategy DISSECTED[] = {{"nested dissection", 0},
                                     {"multisection", 1},
                                     {"multisection", DISSECTION_HEIGHT - 4},
                                     {"multisection", DISSECTION_HEIGHT - 1}};
enum {
    MAX_STRATEGIES = sizeof DISSECTED / sizeof *DISSECTED
};

typedef struct {
    const Graph *graph;
    const Deadline *deadline;
    GreedyOrder found[MAX_STRATEGIES];
} Candidates;

static double weight_of(Fill fill)
{
    return fill.flops + ENTRY_FLOPS * fill.entries;
}

static void find_one(void *context, int k)
{
    Candidates *candidates = context;
    greedy_order(candidates->graph, candidates->deadline, &candidates->found[k]);
}

static const Index *stages_of(Strategy strategy, Index n, const Index *height, Arena *arena)
{
    if (strategy.lowest == 0)
        return height;
    Index *stage = arena_unset(arena, n, sizeof *stage);
    for (Index v = 0; stage && v < n; v++)
        stage[v] = height[v] >= strategy.lowest;
    return stage;
}

/* `height` may be NULL. */
static Error try_strategies(Ordering *ordering, const Strategy *strategies, int count, const Index *height,
                            Resources resources)
{
    Index n = ordering->graph.n;
    Arena arena = {0};
    Candidates candidates = {.graph = &ordering->graph, .deadline = resources.deadline};
    double most_entries = resources_room(resources, (double)n * n) / sizeof(double);
    for (int k = 0; k < count; k++)
        candidates.found[k] = (GreedyOrder){.stage = stages_of(strategies[k], n, height, &arena),
                                            .order = arena_unset(&arena, n, sizeof(Index)),
                                            .most_entries = most_entries};
    Error error = arena.failed ? ERROR_MEMORY : ERROR_NONE;
    if (!error)
        team_share(resources.team, count, find_one, &candidates);
    for (int k = 0; k < count && !error; k++) {
        const GreedyOrder *found = &candidates.found[k];
        error = found->error;
        if (error || (ordering->name && weight_of(found->fill) >= weight_of(ordering->fill)))
            continue;
        memcpy(ordering->order, found->order, n * sizeof(Index));
        ordering->fill = found->fill;
        ordering->name = strategies[k].name;
    }
    ordering->cost += candidates.found[0].cost;
    arena_free(&arena);
    return error;
}

/* All orders of a dense matrix are alike. */
static Error keep_natural(Ordering *ordering, Index n)
{
    for (Index k = 0; ordering->order && k < n; k++) {
        ordering->order[k] = k;
        ordering->fill = (Fill){ordering->fill.entries + k, ordering->fill.flops + (k + 1.0) * (k + 1.0)};
    }
    ordering->name = "natural";
    ordering->better_cost = INFINITY;
    return ordering->order ? ERROR_NONE : ERROR_MEMORY;
}

Error ordering_find(Ordering *ordering, const Sparse *upper, Resources resources)
{
    *ordering = (Ordering){0};
    ordering->order = arena_unset(&ordering->arena, upper->cols, sizeof(Index));
    if (sparse_count(upper) == upper->cols * (upper->cols + 1L) / 2)
        return keep_natural(ordering, upper->cols);
    Error error = graph_of_matrix(upper, &ordering->arena, &ordering->graph);
    if (!error)
        error = try_strategies(ordering, &GREEDY, 1, NULL, resources);
    if (!error)
        ordering->better_cost = dissection_cost(&ordering->graph) + 2.0 * ordering->cost;
    return error;
}

Error ordering_improve(Ordering *ordering, Resources resources)
{
    Arena arena = {0};
    Index *height = arena_unset(&arena, ordering->graph.n, sizeof *height);
    Error error = height ? dissection_find(&ordering->graph, resources, height) : ERROR_MEMORY;
    if (!error)
        error = try_strategies(ordering, DISSECTED, MAX_STRATEGIES, height, resources);
    arena_free(&arena);
    return error;
}

void ordering_free(Ordering *ordering)
{
    arena_free(&ordering->arena);
    *ordering = (Ordering){0};
}
