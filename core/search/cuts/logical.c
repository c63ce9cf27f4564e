/* Cuts from implications: variable bounds, and cliques. */
#include "core/search/cuts/separator.h"

void separate_implied_bounds(Separator *separator, double budget)
{
    double end = separator->work + budget;
    for (Index s = 0; s < 2 * separator->n && separator->work < end; s++) {
        const Variable *variable = &separator->variables[s >> 1];
        const VariableBound *bound = variable->end[s & 1].varying;
        if (!bound || bound->constant + bound->slope * separator->variables[bound->column].value <=
                          signed_value(separator->lp->base.x, s) + CUTS.zero)
            continue;
        indexed_add(&separator->cut, s >> 1, s & 1 ? 1.0 : -1.0);
        indexed_add(&separator->cut, bound->column, bound->slope);
        separator_offer(separator, -bound->constant, fabs(bound->constant) + fabs(bound->slope));
    }
}

/* The conflict graph among the fractional literals, the heaviest first. */
typedef struct {
    Separator *separator;
    Index count, words;
    Ranked *vertices;
    Index *place; /* [2n] plus 1, or 0 */
    uint64_t *edges, *common;
    bool *is_covered;
    Index *literals, *seen;
} Graph;

static void add_clique_edges(Graph *graph, Index clique)
{
    const Implications *all = graph->separator->implications;
    Index count = 0, *members = graph->literals;
    for (Nonzero at = all->start[clique]; at < all->start[clique + 1]; at++)
        if (graph->place[all->members[at]])
            members[count++] = graph->place[all->members[at]] - 1;
    for (Index first = 0; first < count; first++)
        for (Index second = 0; second < count; second++)
            graph->edges[(size_t)members[first] * graph->words + members[second] / 64] |=
                (uint64_t)(first != second) << members[second] % 64;
    graph->separator->work +=
        10.0 + 2.0 * (all->start[clique + 1] - all->start[clique]) + 2.0 * count * count;
}

static void add_edges(Graph *graph, bool *is_added)
{
    const Implications *all = graph->separator->implications;
    for (Index v = 0; v < graph->count; v++) {
        Index s = graph->vertices[v].item, opposite = graph->place[s ^ 1] - 1;
        if (opposite >= 0)
            graph->edges[(size_t)v * graph->words + opposite / 64] |= UINT64_C(1) << opposite % 64;
        for (Nonzero at = all->literal_start[s]; at < all->literal_start[s + 1]; at++) {
            if (!is_added[all->literal_cliques[at]])
                add_clique_edges(graph, all->literal_cliques[at]);
            is_added[all->literal_cliques[at]] = true;
        }
    }
}

/* Greedily, from one vertex. Returns the length of the clique if it is violated, and else 0. */
static Index grow_clique(Graph *graph, Index v)
{
    Index count = 0;
    double weight = 0.0;
    memset(graph->common, 0xff, graph->words * sizeof *graph->common);
    for (Index word = 0; word < graph->words;) {
        graph->literals[count++] = graph->vertices[v].item;
        weight -= graph->vertices[v].key;
        for (Index at = word; at < graph->words; at++)
            graph->common[at] &= graph->edges[(size_t)v * graph->words + at];
        while (word < graph->words && !graph->common[word])
            word++;
        v = word < graph->words ? 64 * word + __builtin_ctzll(graph->common[word]) : 0;
    }
    graph->separator->work += count * (10.0 + graph->words);
    return weight > 1.0 + CUTS.least_clique_violation ? count : 0;
}

static void offer_clique(Graph *graph, Index count)
{
    Separator *separator = graph->separator;
    double side = 1.0, longest = separator->longest;
    for (Index at = 0; at < count; at++)
        graph->is_covered[graph->place[graph->literals[at]] - 1] = true;
    count = implications_extend_clique(separator->implications, separator->domain, count, graph->literals,
                                       graph->seen, &separator->work);
    for (Index at = 0; at < count && at < longest; at++) {
        Index s = graph->literals[at];
        indexed_add(&separator->cut, s >> 1, s & 1 ? -1.0 : 1.0);
        side -= s & 1;
    }
    separator_offer(separator, side, 0.0);
}

void separate_cliques(Separator *separator, double budget)
{
    const Implications *all = separator->implications;
    Arena *arena = &separator->arena;
    size_t ends = 2 * (size_t)separator->n;
    Graph graph = {separator, .vertices = arena_unset(arena, ends, sizeof(Ranked)),
                   .place = arena_ints(arena, ends), .literals = arena_unset(arena, 2 * ends, sizeof(Index)),
                   .seen = arena_ints(arena, ends)};
    for (Index s = 0; !arena->failed && s < 2 * separator->n; s++) {
        double value = literal_value(separator->lp->base.x, s);
        if (value > CUTS.zero && value < 1.0 - CUTS.zero && domain_is_binary(separator->domain, s >> 1) &&
            all->literal_start[s] < all->literal_start[s + 1])
            graph.vertices[graph.count++] = (Ranked){-value, s};
    }
    ranked_sort(graph.count, graph.vertices);
    graph.count = graph.count < CUTS.max_vertices ? graph.count : CUTS.max_vertices;
    graph.words = (graph.count + 63) / 64;
    graph.edges = arena_array(arena, (size_t)graph.count * graph.words, sizeof(uint64_t));
    graph.common = arena_unset(arena, graph.words, sizeof(uint64_t));
    graph.is_covered = arena_array(arena, graph.count, sizeof(bool));
    bool *is_added = arena_array(arena, all->clique_count, sizeof(bool));
    if (arena->failed)
        return;
    for (Index v = 0; v < graph.count; v++)
        graph.place[graph.vertices[v].item] = v + 1;
    add_edges(&graph, is_added);
    double end = separator->work + budget;
    for (Index v = 0; v < graph.count && separator->work < end; v++) {
        Index count = graph.is_covered[v] ? 0 : grow_clique(&graph, v);
        if (count > 0)
            offer_clique(&graph, count);
    }
}
