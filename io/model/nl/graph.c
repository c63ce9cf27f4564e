#include "io/model/nl/graph.h"

#include "io/model/builder.h"
#include "linalg/system/growth.h"

#include <math.h>
#include <stdlib.h>

void nl_graph_free(NlGraph *graph)
{
    free(graph->nodes);
    free(graph->edges);
}

/* Adds a node, with an edge to each of the values that is not constant. */
static int add_node(NlGraph *graph, const NlValue *values, size_t count, bool is_product)
{
    if (!graph->error && count > (size_t)(BUILDER_MAX_ENTRIES - graph->edge_count))
        graph->error = ERROR_TOO_LARGE;
    if (graph->error)
        return 0;
    if (!GROW(graph->nodes, graph->node_room, graph->node_count + 1UL) ||
        !GROW(graph->edges, graph->edge_room, graph->edge_count + count)) {
        graph->error = ERROR_MEMORY;
        return 0;
    }
    int first = graph->edge_count;
    for (size_t k = 0; k < count; k++)
        if (values[k].degree != NL_CONSTANT)
            graph->edges[graph->edge_count++] = (NlEdge){values[k].weight, values[k].node};
    graph->nodes[graph->node_count] = (NlNode){first, graph->edge_count - first, is_product};
    return graph->columns + graph->node_count++;
}

NlValue nl_sum(NlGraph *graph, const NlValue *terms, size_t count)
{
    NlValue sum = nl_constant(0.0);
    Sum constant = {0};
    size_t varying = 0;
    for (size_t k = 0; k < count; k++) {
        sum_add(&constant, terms[k].constant);
        varying += terms[k].degree != NL_CONSTANT;
        if (terms[k].degree > sum.degree)
            sum = terms[k];
    }
    sum.constant = sum_value(constant);
    if (varying > 1 && sum.degree != NL_NONLINEAR) {
        sum.weight = 1.0;
        sum.node = add_node(graph, terms, count, false);
    }
    return sum;
}

/* The value with another constant and weight. A zero weight leaves a polynomial constant. */
static NlValue with_numbers(NlValue value, double constant, double weight)
{
    if (value.degree == NL_NONLINEAR)
        return value;
    if (value.degree == NL_CONSTANT || weight == 0.0)
        return nl_constant(constant);
    return (NlValue){constant, weight, value.node, value.degree};
}

/* (a + p u) (b + q v) = a b + b p u + a q v + p q u v. */
NlValue nl_product(NlGraph *graph, NlValue a, NlValue b)
{
    if (a.degree == NL_CONSTANT)
        return with_numbers(b, a.constant * b.constant, a.constant * b.weight);
    if (b.degree == NL_CONSTANT)
        return with_numbers(a, a.constant * b.constant, b.constant * a.weight);
    if (a.degree != NL_LINEAR || b.degree != NL_LINEAR)
        return nl_nonlinear();
    NlValue terms[] = {with_numbers(a, 0.0, b.constant * a.weight),
                       with_numbers(b, 0.0, a.constant * b.weight),
                       {a.constant * b.constant, a.weight * b.weight,
                        add_node(graph, (NlValue[]){a, b}, 2, true), NL_QUADRATIC}};
    return nl_sum(graph, terms, sizeof terms / sizeof *terms);
}

NlValue nl_quotient(NlValue a, NlValue b)
{
    return b.degree == NL_CONSTANT ? with_numbers(a, a.constant / b.constant, a.weight / b.constant)
                                   : nl_nonlinear();
}

NlValue nl_power(NlGraph *graph, NlValue base, NlValue exponent)
{
    if (exponent.degree != NL_CONSTANT || base.degree == NL_NONLINEAR)
        return nl_nonlinear();
    if (base.degree == NL_CONSTANT || exponent.constant == 0.0)
        return nl_constant(pow(base.constant, exponent.constant));
    return exponent.constant == 1.0   ? base
           : exponent.constant == 2.0 ? nl_product(graph, base, base)
                                      : nl_nonlinear();
}
