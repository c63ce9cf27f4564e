/* From a sum of rows to a mixed knapsack, by bound substitution (Marchand and Wolsey, 2001), and back from an
 * inequality for that to a cut. */
#include "core/search/cuts/separator.h"

static double signed_of(const Variable *variable, Index s)
{
    return s & 1 ? -variable->value : variable->value;
}

/* The nearer end; of two as near, the one that lets the term be dropped. */
static int choose_end(const Variable *variable, double a)
{
    const End *end = variable->end;
    if (fabs(end[0].distance - end[1].distance) > CUTS.zero)
        return end[1].distance < end[0].distance;
    return a < 0.0;
}

/* An integer between its bounds, but at a variable bound, does more as a continuous variable. */
static bool counts_as_integer(const Variable *variable)
{
    const End *end = variable->end;
    double room = smaller(variable->value - end[0].bound, -variable->value - end[1].bound);
    return variable->integer && (room <= CUTS.zero || variable_distance(variable) > CUTS.zero);
}

/* Appends to the items, from the end of their array downwards. False if the variable is free. */
static bool substitute_continuous(Separator *separator, Index k, double a, Item **top)
{
    Knapsack *knapsack = &separator->knapsack;
    const Variable *variable = &separator->variables[k];
    Index s = 2 * k + choose_end(variable, a);
    const End *end = &variable->end[s & 1];
    const VariableBound *varying = end->varying;
    double weight = s & 1 ? -a : a, constant = varying ? varying->constant : end->bound;
    double t = signed_of(variable, s) - constant;
    knapsack->side -= weight * constant;
    knapsack->size += fabs(weight * constant);
    if (varying) {
        indexed_add(&separator->whole, varying->column, weight * varying->slope);
        knapsack->size += fabs(weight * varying->slope) * separator->variables[varying->column].size;
        t -= varying->slope * separator->variables[varying->column].value;
    }
    if (weight < 0.0)
        *--*top = (Item){s, varying, weight, larger(t, 0.0), INFINITY};
    return isfinite(constant);
}

/* Each is measured from its nearer bound. */
static bool shift_integers(Separator *separator)
{
    Knapsack *knapsack = &separator->knapsack;
    const Indexed *whole = &separator->whole;
    for (Index at = 0; at < whole->count; at++) {
        Index k = whole->index[at];
        const Variable *variable = &separator->variables[k];
        double a = whole->value[k], above = variable->value - variable->end[0].bound,
               below = -variable->value - variable->end[1].bound;
        Index s = 2 * k + (below < above || (below == above && a < 0.0));
        double bound = variable->end[s & 1].bound, range = -variable->end[0].bound - variable->end[1].bound;
        Item item = {s, NULL, s & 1 ? -a : a, smaller(above, below), range};
        knapsack->side -= item.a * bound;
        knapsack->size += fabs(item.a * bound);
        if (isinf(bound))
            return false;
        if (range == 0.0)
            continue;
        Item *place = &knapsack->items[knapsack->integers++];
        if (item.t > CUTS.zero) {
            *place = knapsack->items[knapsack->support];
            place = &knapsack->items[knapsack->support++];
        }
        *place = item;
    }
    return true;
}

static bool make_knapsack(Separator *separator, double sign)
{
    Knapsack *knapsack = &separator->knapsack;
    const Indexed *sum = &separator->sum;
    *knapsack = (Knapsack){knapsack->items, .size = separator->sum_size};
    Item *end = knapsack->items + 2L * (separator->n + separator->m), *top = end;
    indexed_clear(&separator->whole);
    separator->work += 50.0 + 25.0 * sum->count;
    for (Index at = 0; at < sum->count; at++) {
        Index k = sum->index[at];
        const Variable *variable = &separator->variables[k];
        double a = sign * sum->value[k], noise = fabs(a) * variable->size;
        if (noise <= CUTS.rounding * separator->sum_size) {
            knapsack->side += noise;
        } else if (variable->end[0].bound == -variable->end[1].bound) {
            knapsack->side -= a * variable->value;
        } else if (counts_as_integer(variable)) {
            indexed_add(&separator->whole, k, a);
        } else if (!substitute_continuous(separator, k, a, &top)) {
            return false;
        }
    }
    if (!shift_integers(separator))
        return false;
    memmove(knapsack->items + knapsack->integers, top, (end - top) * sizeof *top);
    knapsack->count = knapsack->integers + (Index)(end - top);
    knapsack->side += CUTS.rounding * knapsack->size;
    return knapsack->support > 0;
}

/* Adds  coefficient times the item  to separator->cut and its side. Returns the size of that term. */
static double unsubstitute(Separator *separator, const Item *item, double coefficient, double *side)
{
    Index k = item->s >> 1;
    const Variable *variable = &separator->variables[k];
    double constant = item->varying ? item->varying->constant : variable->end[item->s & 1].bound;
    double a = item->s & 1 ? -coefficient : coefficient, size = variable->size + fabs(constant);
    *side += coefficient * constant;
    if (item->varying) {
        indexed_add(&separator->cut, item->varying->column, -coefficient * item->varying->slope);
        size += fabs(item->varying->slope) * separator->variables[item->varying->column].size;
    }
    if (k < separator->n) {
        indexed_add(&separator->cut, k, a);
    } else {
        Row row = separator->lp->rows[k - separator->n];
        for (Index at = 0; at < row.count; at++)
            indexed_add(&separator->cut, row.index[at], a * row.value[at]);
        separator->work += 4.0 * row.count;
    }
    return fabs(coefficient) * size;
}

/* An inequality for the items as they are oriented now, apart from later complements. */
static void note_orientation(const Knapsack *knapsack, Ranked *saved)
{
    for (Index at = 0; at < knapsack->integers; at++)
        saved[at].item = knapsack->items[at].s;
}

bool separate_sum(Separator *separator, double sign)
{
    if (!make_knapsack(separator, sign))
        return false;
    Knapsack *knapsack = &separator->knapsack;
    Ranked *oriented = separator->ranked + separator->n + separator->m;
    double *coefficients = separator->first, side = 0.0, cover_side = 0.0, size = 0.0;
    double rounded = mir_inequality(separator, coefficients, &side);
    note_orientation(knapsack, oriented);
    double covered = cover_inequality(separator, separator->second, &cover_side);
    if (larger(rounded, covered) < CUTS.least_efficacy)
        return false;
    if (covered >= rounded) {
        coefficients = separator->second;
        side = cover_side;
    }
    for (Index at = 0; at < knapsack->count; at++) {
        Item item = knapsack->items[at];
        item.s = at < knapsack->integers && covered < rounded ? oriented[at].item : item.s;
        if (coefficients[at] != 0.0)
            size += unsubstitute(separator, &item, coefficients[at], &side);
    }
    return separator_offer(separator, side, size + fabs(side));
}
