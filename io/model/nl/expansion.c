#include "io/model/nl/expansion.h"

#include "io/model/builder.h"
#include "linalg/system/arena.h"
#include "linalg/system/growth.h"

#include <stdlib.h>

typedef struct {
    NlEdge *items;
    size_t count, room;
} Terms;

/* An entry of a factor u of a product w u v. It adds weight times v to its column of Q. */
typedef struct {
    double weight;
    int first, end; /* of v among the factors */
    int next;       /* the use before it in that column; these count from 1 */
} Use;

struct NlExpansion {
    const NlGraph *graph;
    const Deadline *deadline;
    long steps;
    /* Arrays over the nodes. All but the queue are zero between calls. */
    Sum *sum;
    int *waiting, *queue;
    /* Arrays over the columns. */
    int *last_use, *used;
    int used_count;
    Terms top, factors;
    Use *uses;
    size_t use_count, use_room;
    Arena arena;
};

NlExpansion *nl_expansion_new(const NlGraph *graph, const Deadline *deadline)
{
    size_t columns = graph->columns + 1UL, nodes = columns + graph->node_count;
    NlExpansion *expansion = malloc(sizeof *expansion);
    if (!expansion)
        return NULL;
    *expansion = (NlExpansion){.graph = graph, .deadline = deadline};
    Arena *arena = &expansion->arena;
    expansion->sum = arena_array(arena, nodes, sizeof(Sum));
    expansion->waiting = arena_ints(arena, nodes);
    expansion->queue = arena_ints(arena, nodes);
    expansion->last_use = arena_ints(arena, columns);
    expansion->used = arena_ints(arena, columns);
    if (!arena->failed)
        return expansion;
    nl_expansion_free(expansion);
    return NULL;
}

void nl_expansion_free(NlExpansion *expansion)
{
    if (!expansion)
        return;
    arena_free(&expansion->arena);
    free(expansion->top.items);
    free(expansion->factors.items);
    free(expansion->uses);
    free(expansion);
}

/* Counts work, and tests the deadline at intervals. */
static Error count_steps(NlExpansion *expansion, long steps)
{
    const long interval = 1 << 16;
    expansion->steps += steps;
    if (expansion->steps < interval)
        return ERROR_NONE;
    expansion->steps = 0;
    return deadline_reached(expansion->deadline) ? ERROR_STOPPED : ERROR_NONE;
}

static double take_sum(NlExpansion *expansion, int node)
{
    double value = sum_value(expansion->sum[node]);
    expansion->sum[node] = (Sum){0};
    return value;
}

/* The node if it is a sum; NULL for a column or a product. */
static const NlNode *as_sum(const NlGraph *graph, int node)
{
    return node < graph->columns || graph->nodes[node - graph->columns].is_product
               ? NULL
               : &graph->nodes[node - graph->columns];
}

/* Both append nodes to queue[count], and return the new count: meet those that it reaches for the first time,
 * and pass_down those that have all their weight. */
static int meet(NlExpansion *expansion, const NlEdge *edges, int edge_count, int count)
{
    for (int k = 0; k < edge_count; k++)
        if (expansion->waiting[edges[k].node]++ == 0)
            expansion->queue[count++] = edges[k].node;
    return count;
}

static int pass_down(NlExpansion *expansion, const NlEdge *edges, int edge_count, double weight, int count)
{
    for (int k = 0; k < edge_count; k++) {
        sum_add(&expansion->sum[edges[k].node], weight * edges[k].weight);
        if (--expansion->waiting[edges[k].node] == 0)
            expansion->queue[count++] = edges[k].node;
    }
    return count;
}

/* Appends the columns and products that a sum of nodes consists of, each once. A node passes its weight down
 * when all that use it have done so. */
static Error sweep(NlExpansion *expansion, const NlEdge *roots, int root_count, Terms *terms)
{
    const NlGraph *graph = expansion->graph;
    int count = meet(expansion, roots, root_count, 0);
    for (int k = 0; k < count; k++) {
        const NlNode *sum = as_sum(graph, expansion->queue[k]);
        if (sum)
            count = meet(expansion, graph->edges + sum->first, sum->count, count);
    }
    if (terms->count + count > BUILDER_MAX_ENTRIES)
        return ERROR_TOO_LARGE;
    if (!GROW(terms->items, terms->room, terms->count + count + 1))
        return ERROR_MEMORY;
    count = pass_down(expansion, roots, root_count, 1.0, 0);
    for (int k = 0; k < count; k++) {
        int node = expansion->queue[k];
        const NlNode *sum = as_sum(graph, node);
        double weight = take_sum(expansion, node);
        if (sum)
            count = pass_down(expansion, graph->edges + sum->first, sum->count, weight, count);
        else if (weight != 0.0)
            terms->items[terms->count++] = (NlEdge){weight, node};
    }
    return count_steps(expansion, count);
}

/* Records the uses of the factor u of a product  weight * u * v.  Each factor is a range of
 * expansion->factors. */
static Error add_uses(NlExpansion *expansion, const int u[2], const int v[2], double weight)
{
    if (!GROW(expansion->uses, expansion->use_room, expansion->use_count + u[1] - u[0] + 1))
        return ERROR_MEMORY;
    for (int k = u[0]; k < u[1]; k++) {
        NlEdge entry = expansion->factors.items[k];
        int *last = &expansion->last_use[entry.node];
        if (*last == 0)
            expansion->used[expansion->used_count++] = entry.node;
        expansion->uses[expansion->use_count++] = (Use){weight * entry.weight, v[0], v[1], *last};
        *last = (int)expansion->use_count;
    }
    return ERROR_NONE;
}

static Error add_product(NlExpansion *expansion, NlEdge product, long most_entries)
{
    const NlGraph *graph = expansion->graph;
    const NlEdge *operands = graph->edges + graph->nodes[product.node - graph->columns].first;
    bool is_square = operands[0].node == operands[1].node;
    int starts[3] = {(int)expansion->factors.count};
    for (int k = 0; k < 2 - is_square; k++) {
        Error error = sweep(expansion, &(NlEdge){1.0, operands[k].node}, 1, &expansion->factors);
        if (error)
            return error;
        starts[k + 1] = (int)expansion->factors.count;
    }
    const int *u = starts, *v = starts + !is_square;
    if ((long)(u[1] - u[0]) * (v[1] - v[0]) / 2 > most_entries)
        return ERROR_TOO_LARGE;
    Error error = add_uses(expansion, u, v, (is_square ? 2.0 : 1.0) * product.weight);
    return error || is_square ? error : add_uses(expansion, v, u, product.weight);
}

/* Gives the sink column j of Q, from the diagonal down. */
static Error give_column(NlExpansion *expansion, int j, const NlSink *sink)
{
    int count = 0;
    Error error = ERROR_NONE;
    for (int at = expansion->last_use[j]; at > 0 && !error; at = expansion->uses[at - 1].next) {
        Use use = expansion->uses[at - 1];
        for (int k = use.first; k < use.end; k++) {
            NlEdge entry = expansion->factors.items[k];
            if (entry.node < j)
                continue;
            if (!expansion->waiting[entry.node])
                expansion->queue[count++] = entry.node;
            expansion->waiting[entry.node] = 1;
            sum_add(&expansion->sum[entry.node], use.weight * entry.weight);
        }
        error = count_steps(expansion, use.end - use.first);
    }
    expansion->last_use[j] = 0;
    for (int k = 0; k < count && !error; k++) {
        int i = expansion->queue[k];
        double value = take_sum(expansion, i);
        expansion->waiting[i] = 0;
        error = value == 0.0 ? ERROR_NONE : sink->quadratic(sink->context, i, j, value);
    }
    return error;
}

Error nl_expand(NlExpansion *expansion, const NlValue parts[2], const NlSink *sink)
{
    NlEdge roots[2];
    int root_count = 0;
    for (int k = 0; k < 2; k++)
        if (parts[k].degree != NL_CONSTANT)
            roots[root_count++] = (NlEdge){parts[k].weight, parts[k].node};
    expansion->top.count = expansion->factors.count = expansion->use_count = 0;
    expansion->used_count = 0;
    Error error = sweep(expansion, roots, root_count, &expansion->top);
    for (size_t k = 0; k < expansion->top.count && !error; k++) {
        NlEdge term = expansion->top.items[k];
        error = term.node < expansion->graph->columns ? sink->linear(sink->context, term.node, term.weight)
                                                      : add_product(expansion, term, sink->most_entries);
    }
    for (int k = 0; k < expansion->used_count && !error; k++)
        error = give_column(expansion, expansion->used[k], sink);
    return error;
}
