#include "linalg/order/greedy.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Scores that agree in this many leading bits share a bucket. */
enum {
    SCORE_BITS = 6
};

/* The largest degree at the end of a narrow band. */
enum {
    NARROW_BAND = 3
};

/* A vertex is frozen beyond  min(max(HUB_MEANS * the mean degree, MIN_HUB), HUB_MEANS * sqrt(n))  entries. */
static const double HUB_MEANS = 10.0;
static const double MIN_HUB = 100.0;

/* The weights of d^2 and d in a score. */
static const float DEGREE_SQUARED = 0.05F;
static const float DEGREE = 5.0F;

/* Modelled costs: for each entry of a list that is read, and each vertex. */
static const double READ_COST = 3.0;
static const double VERTEX_COST = 150.0;

/* Entries that are read between two looks at the deadline. */
static const double WORK_BETWEEN_CLOCKS = 1e6;

typedef struct {
    Index next, previous; /* a bucket is a ring, whose head comes after the vertices */
} Link;

typedef struct {
    GreedyOrder *result;
    Index count; /* of those that are ordered */
    Index most_degree;
    Index longest; /* list that is not frozen */
    const Deadline *deadline;
    Quotient *quotient;
    Link *link;
    Index buckets, lowest;
    Index stage;
    Index *thawed;   /* [n] */
    Index next_thaw; /* is due when so much weight remains */
} Greedy;

static Index bucket_of(float score)
{
    float positive = score > 0.0F ? score + 1.0F : 1.0F;
    uint32_t bits;
    memcpy(&bits, &positive, sizeof bits);
    return (Index)(bits >> (23 - SCORE_BITS)) - (127 << SCORE_BITS);
}

static void unlink_vertex(Link *link, Index v)
{
    Link own = link[v];
    link[own.previous].next = own.next;
    link[own.next].previous = own.previous;
    link[v] = (Link){v, v};
}

/* The vertex with the least score, or -1. */
static Index best_vertex(Greedy *greedy)
{
    Index n = greedy->quotient->n;
    while (greedy->lowest < greedy->buckets && greedy->link[n + greedy->lowest].next >= n)
        greedy->lowest++;
    return greedy->lowest < greedy->buckets ? greedy->link[n + greedy->lowest].next : -1;
}

/* The fill of a vertex with c of its d neighbours in one clique is at most (d (d - 1) - c (c - 1)) / 2, and
 * counts less for one that stands for many (Rothberg and Eisenstat). The terms in d alone keep a vertex of
 * high degree from going first because it adds no fill. Thinning out goes by the degree. */
static float score_of(const Greedy *greedy, const Node *vertex, Index clique)
{
    float d = (float)vertex->degree, c = (float)clique;
    if (greedy->most_degree < greedy->quotient->n)
        return d;
    return ((d - c) * (d + c - 1.0F) + d * (DEGREE_SQUARED * d + DEGREE)) / sqrtf((float)vertex->weight);
}

/* The newest vertex of a bucket goes first, unless its degree is small. So a narrow band is eliminated from
 * both ends in turn, and a solve has two chains of operations that the processor can overlap. */
static void enqueue(Greedy *greedy, Index v, Index clique)
{
    const Node *vertex = &greedy->quotient->node[v];
    Index bucket = bucket_of(score_of(greedy, vertex, clique));
    bucket = bucket < greedy->buckets ? bucket : greedy->buckets - 1;
    Link *link = greedy->link;
    Index head = greedy->quotient->n + bucket;
    Index after = vertex->degree <= NARROW_BAND ? link[head].previous : head;
    link[v] = (Link){link[after].next, after};
    link[link[after].next].previous = v;
    link[after].next = v;
    greedy->lowest = bucket < greedy->lowest ? bucket : greedy->lowest;
}

/* Gives the vertices of the new element their degrees and scores, and drops from it those that have gone. */
static void settle(Greedy *greedy, Node *element)
{
    Quotient *quotient = greedy->quotient;
    Index *member = quotient->pool + element->start, kept = 0;
    for (Index k = 0; k < element->length; k++) {
        Index v = member[k];
        Node *vertex = &quotient->node[v];
        unlink_vertex(greedy->link, v);
        if (vertex->weight == 0)
            continue;
        member[kept++] = v;
        vertex->weight = -vertex->weight;
        if (vertex->elements == FROZEN)
            continue;
        Index inside = element->degree - vertex->weight, most = quotient->remaining - vertex->weight;
        vertex->degree = vertex->degree < most - inside ? vertex->degree + inside : most;
        if (vertex->stage == greedy->stage)
            enqueue(greedy, v, inside);
    }
    element->length = kept;
}

static void enqueue_if_due(Greedy *greedy, Index v)
{
    const Quotient *quotient = greedy->quotient;
    const Node *vertex = &quotient->node[v];
    if (vertex->weight <= 0 || vertex->elements == FROZEN || vertex->stage != greedy->stage)
        return;
    Index clique = vertex->weight;
    for (Index k = 0; k < vertex->elements; k++) {
        Index size = quotient->node[quotient->pool[vertex->start + k]].degree;
        clique = size > clique ? size : clique;
    }
    enqueue(greedy, v, clique - vertex->weight);
}

/* Thaws the hubs whose lists have become short, and all of the stages below this one. */
static void thaw(Greedy *greedy, Index stage)
{
    Index count = quotient_thaw(greedy->quotient, greedy->longest, stage, greedy->thawed);
    for (Index k = 0; k < count; k++)
        enqueue_if_due(greedy, greedy->thawed[k]);
    greedy->next_thaw = greedy->quotient->remaining / 2;
}

/* Counts so many columns of L that end in the same `below` rows. */
static void add_fill(Fill *fill, double columns, double below)
{
    double top = below + columns;
    fill->entries += columns * (below + 0.5 * (columns - 1.0));
    fill->flops +=
        (top * (top + 1.0) * (2.0 * top + 1.0) - below * (below + 1.0) * (2.0 * below + 1.0)) / 6.0;
}

static void append(Greedy *greedy, Index first)
{
    for (Index v = first; v >= 0; v = greedy->quotient->follower[v])
        greedy->result->order[greedy->count++] = v;
}

/* Ends the order arbitrarily, after a pivot that has left a clique of this size. */
static void give_up(Greedy *greedy, Index clique)
{
    Quotient *quotient = greedy->quotient;
    add_fill(&greedy->result->fill, clique, 0.0);
    for (Index v = 0; v < quotient->n; v++)
        if (quotient->node[v].weight > 0)
            append(greedy, v);
    quotient->remaining = quotient->frozen = 0;
}

static Error run_stage(Greedy *greedy)
{
    GreedyOrder *result = greedy->result;
    Quotient *quotient = greedy->quotient;
    double next_clock = quotient->work + WORK_BETWEEN_CLOCKS;
    for (Index pivot; (pivot = best_vertex(greedy)) >= 0;) {
        Node *node = &quotient->node[pivot];
        if (node->degree > greedy->most_degree)
            break;
        unlink_vertex(greedy->link, pivot);
        Index columns = quotient_eliminate(quotient, pivot);
        settle(greedy, node);
        add_fill(&result->fill, columns, node->degree);
        append(greedy, pivot);
        double certain = result->fill.entries + 0.5 * node->degree * (node->degree - 1.0);
        if (result->most_entries > 0.0 && certain > result->most_entries) {
            give_up(greedy, node->degree);
            break;
        }
        if (quotient->frozen > 0 && quotient->remaining <= greedy->next_thaw)
            thaw(greedy, 0);
        if (quotient->work < next_clock)
            continue;
        next_clock = quotient->work + WORK_BETWEEN_CLOCKS;
        if (deadline_reached(greedy->deadline))
            return ERROR_STOPPED;
    }
    return ERROR_NONE;
}

static Error begin(Greedy *greedy, const Graph *graph, Arena *arena)
{
    Index n = graph->n;
    greedy->buckets = bucket_of((float)n * (float)n) + 1;
    greedy->longest =
        (Index)smaller(larger(HUB_MEANS * graph->start[n] / (n + 1.0), MIN_HUB), HUB_MEANS * sqrt(n));
    greedy->next_thaw = n / 2;
    greedy->link = arena_unset(arena, (size_t)n + greedy->buckets, sizeof(Link));
    greedy->thawed = arena_unset(arena, n, sizeof(Index));
    Error error = quotient_init(greedy->quotient, graph, greedy->result->stage, greedy->longest, arena);
    for (Index k = 0; !error && k < n + greedy->buckets; k++)
        greedy->link[k] = (Link){k, k};
    return error;
}

/* The vertices that are frozen to the end of their stage come last in it. */
static Error run_whole_stage(Greedy *greedy)
{
    for (Index v = 0; v < greedy->quotient->n; v++)
        enqueue_if_due(greedy, v);
    Error error = run_stage(greedy);
    if (error || greedy->quotient->frozen == 0)
        return error;
    thaw(greedy, greedy->stage + 1);
    return run_stage(greedy);
}

void greedy_order(const Graph *graph, const Deadline *deadline, GreedyOrder *result)
{
    Arena arena = {0};
    Quotient quotient;
    Greedy greedy = {.result = result, .most_degree = graph->n, .deadline = deadline, .quotient = &quotient};
    result->fill = (Fill){0};
    result->error = begin(&greedy, graph, &arena);
    for (; !result->error && quotient.remaining > 0; greedy.stage++)
        result->error = run_whole_stage(&greedy);
    result->cost = READ_COST * (quotient.work + graph->start[graph->n]) + VERTEX_COST * graph->n;
    arena_free(&arena);
}

Error greedy_thin_out(const Graph *graph, Index degree, const Deadline *deadline, Arena *arena,
                      Quotient *rest)
{
    GreedyOrder result = {.order = arena_unset(arena, graph->n, sizeof(Index))};
    Greedy greedy = {.result = &result, .most_degree = degree, .deadline = deadline, .quotient = rest};
    Error error = begin(&greedy, graph, arena);
    return error ? error : run_whole_stage(&greedy);
}
