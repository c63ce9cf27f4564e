/* Lifted covers. A cover is a set of binaries whose weights exceed the side, by `excess`. Without continuous
 * items it is lifted as by Letchford and Souli (2019). With them, as by Marchand and Wolsey (1999): after
 * variable bounds have been substituted, those are flow covers. Both lifting functions are superadditive. */
#include "core/search/cuts/separator.h"

typedef struct {
    Index count; /* in separator->ranked, by descending weight */
    double excess;
    double *sums; /* [count + 1] the partial sums that the lifting function steps at */
} Cover;

/* Makes all weights positive. False if an unbounded item prevents that. */
static bool orient(Knapsack *knapsack)
{
    for (Item *item = knapsack->items; item < knapsack->items + knapsack->integers; item++) {
        if (item->a < 0.0 && item->range > CUTS.far)
            return false;
        if (item->a < 0.0)
            knapsack_complement(knapsack, item);
    }
    knapsack->side += CUTS.rounding * knapsack->size;
    return knapsack->side > 0.0;
}

/* Takes binaries by descending value, and then spares the lowest that it can. */
static bool find_cover(Separator *separator, Cover *cover)
{
    const Knapsack *knapsack = &separator->knapsack;
    Ranked *ranked = separator->ranked;
    Index count = 0;
    double least = CUTS.least_excess * knapsack->side;
    for (Index at = 0; at < knapsack->integers; at++) {
        const Item *item = &knapsack->items[at];
        if (item->range == 1.0 && item->t > CUTS.zero)
            ranked[count++] = (Ranked){item->t > 1.0 - CUTS.zero ? -INFINITY : -item->t * item->a, at};
    }
    ranked_sort(count, ranked);
    separator->work += 8.0 * knapsack->integers + 40.0 * count;
    *cover = (Cover){0, -knapsack->side, separator->sums};
    for (; cover->count < count && cover->excess <= least; cover->count++) {
        Ranked *member = &ranked[cover->count];
        member->key = -knapsack->items[member->item].a;
        cover->excess -= member->key;
    }
    if (cover->excess <= least)
        return false;
    ranked_sort(cover->count, ranked);
    return true;
}

/* How many of sums[1 .. count] lie below the weight. */
static Index steps_below(const double *sums, Index count, double weight)
{
    Index low = 0;
    for (Index high = count; low < high;) {
        Index middle = (low + high + 1) / 2;
        if (sums[middle] < weight)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* The weights of the cover are capped where they add up to the side. An item gets the count of those that
 * it outweighs. */
static double lift_binary(const Separator *separator, Cover cover, double *coefficients)
{
    const Knapsack *knapsack = &separator->knapsack;
    const Ranked *members = separator->ranked;
    double cap = -members[0].key, rest = cover.excess;
    for (Index capped = 1; rest > 0.0; capped++) {
        double next = capped < cover.count ? -members[capped].key : 0.0,
               drop = smaller(cap - next, rest / capped);
        rest = drop < cap - next || capped == cover.count ? 0.0 : rest - drop * capped;
        cap -= drop;
    }
    cover.sums[0] = 0.0;
    for (Index k = 0; k < cover.count; k++)
        cover.sums[k + 1] = cover.sums[k] + smaller(-members[k].key, cap);
    double margin = CUTS.least_excess * knapsack->side;
    for (Index at = 0; at < knapsack->integers; at++)
        coefficients[at] = steps_below(cover.sums, cover.count - 1, knapsack->items[at].a - margin);
    for (Index k = 0; k < cover.count; k++)
        coefficients[members[k].item] = larger(coefficients[members[k].item], 1.0);
    return cover.count - 1.0;
}

/* Members get min(a, excess). With A for the partial sums of those that are heavier than the excess, the
 * lifting function rises by the excess, with slope 1, up to each A, and without end from the last. */
static double lift_mixed(const Separator *separator, Cover cover, double *coefficients)
{
    const Knapsack *knapsack = &separator->knapsack;
    const Ranked *members = separator->ranked;
    double excess = cover.excess, side = -excess;
    Index heavy = 0;
    for (cover.sums[0] = 0.0; heavy < cover.count && -members[heavy].key > excess; heavy++)
        cover.sums[heavy + 1] = cover.sums[heavy] - members[heavy].key;
    if (heavy == 0)
        return INFINITY;
    for (Index at = 0; at < knapsack->integers; at++) {
        double a = knapsack->items[at].a;
        Index steps = steps_below(cover.sums, heavy - 1, a);
        coefficients[at] = steps * excess + larger(a - (cover.sums[steps + 1] - excess), 0.0);
    }
    for (Index k = 0; k < cover.count; k++)
        side += coefficients[members[k].item] = smaller(-members[k].key, excess);
    for (Index at = knapsack->integers; at < knapsack->count; at++)
        coefficients[at] = knapsack->items[at].a;
    return side + CUTS.rounding * knapsack->size;
}

double cover_inequality(Separator *separator, double *coefficients, double *side)
{
    Knapsack *knapsack = &separator->knapsack;
    Cover cover;
    if (!orient(knapsack) || !find_cover(separator, &cover))
        return 0.0;
    *side =
        (knapsack->count == knapsack->integers ? lift_binary : lift_mixed)(separator, cover, coefficients);
    double violation = -*side, square = 0.0;
    for (Index at = 0; isfinite(*side) && at < knapsack->count; at++) {
        double weight = coefficients[at] * separator->variables[knapsack->items[at].s >> 1].norm;
        violation += coefficients[at] * knapsack->items[at].t;
        square += weight * weight;
    }
    separator->work += 15.0 * knapsack->count;
    return square > 0.0 ? violation / sqrt(square) : 0.0;
}
