/* Complemented mixed-integer rounding (Marchand and Wolsey, 2001). With a divisor d, and f for the fraction
 * of side / d, a knapsack implies
 *
 *     sum of G(a / d) t  +  sum over the continuous of  a t / (d (1 - f))  <=  floor(side / d),
 *     G(a) = floor(a) + max(a - floor(a) - f, 0) / (1 - f). */
#include "core/search/cuts/separator.h"

#include "linalg/whole.h"

typedef struct {
    Separator *separator;
    double continuous, continuous_square; /* the sums of a t, and of (a norm)^2 */
    double divisor, efficacy;             /* the best so far */
} Rounding;

static inline double rounded(double a, double f, double scale)
{
    double whole = whole_below(a);
    return whole + larger(a - whole - f, 0.0) * scale;
}

/* Items at zero are left out of the norm. */
static bool improves(Rounding *rounding, double divisor)
{
    const Knapsack *knapsack = &rounding->separator->knapsack;
    double inverse = 1.0 / divisor, side = knapsack->side * inverse, f = side - whole_below(side),
           scale = 1.0 / (1.0 - f);
    if (!(f >= CUTS.least_fraction && f <= 1.0 - CUTS.least_complement && fabs(side) < CUTS.largest_side))
        return false;
    double violation = rounding->continuous * inverse * scale - whole_below(side);
    double square = rounding->continuous_square * inverse * scale * inverse * scale;
    for (const Item *item = knapsack->items; item < knapsack->items + knapsack->support; item++) {
        double g = rounded(item->a * inverse, f, scale);
        violation += g * item->t;
        square += g * g;
    }
    rounding->separator->work += 30.0 + 6.0 * knapsack->support;
    if (!(violation > 0.0 && square > 0.0) || violation <= rounding->efficacy * sqrt(square))
        return false;
    rounding->efficacy = violation / sqrt(square) * (1.0 + CUTS.zero);
    rounding->divisor = divisor;
    return true;
}

static void try_divisors(Rounding *rounding)
{
    const Knapsack *knapsack = &rounding->separator->knapsack;
    double *tried = rounding->separator->sums, largest = 0.0;
    int count = 0;
    improves(rounding, 1.0);
    for (const Item *item = knapsack->items; item < knapsack->items + knapsack->support; item++) {
        double divisor = fabs(item->a);
        bool is_new = count < CUTS.max_divisors && divisor > CUTS.zero && divisor != 1.0;
        for (int k = 0; is_new && k < count; k++)
            is_new = fabs(tried[k] - divisor) > CUTS.zero * divisor;
        if (is_new)
            improves(rounding, tried[count++] = divisor);
        largest = larger(divisor, largest);
    }
    improves(rounding, largest + 1.0);
    double best = rounding->divisor;
    for (int halves = 2; best > 0.0 && halves <= 8; halves *= 2)
        improves(rounding, best / halves);
}

static void try_complements(Rounding *rounding)
{
    Knapsack *knapsack = &rounding->separator->knapsack;
    for (Index at = 0; at < knapsack->support && at < CUTS.max_complements; at++) {
        Item *item = &knapsack->items[at], before = *item;
        double side = knapsack->side, size = knapsack->size;
        if (item->range > CUTS.far)
            continue;
        knapsack_complement(knapsack, item);
        if (improves(rounding, rounding->divisor))
            continue;
        *item = before;
        knapsack->side = side;
        knapsack->size = size;
    }
}

double mir_inequality(Separator *separator, double *coefficients, double *side)
{
    const Knapsack *knapsack = &separator->knapsack;
    Rounding rounding = {separator, .efficacy = CUTS.least_efficacy};
    for (const Item *item = knapsack->items + knapsack->integers; item < knapsack->items + knapsack->count;
         item++) {
        double weight = item->a * separator->variables[item->s >> 1].norm;
        rounding.continuous += item->a * item->t;
        rounding.continuous_square += weight * weight;
    }
    try_divisors(&rounding);
    if (rounding.divisor == 0.0)
        return 0.0;
    try_complements(&rounding);
    double inverse = 1.0 / rounding.divisor, whole = whole_below(knapsack->side * inverse);
    double f = knapsack->side * inverse - whole, scale = 1.0 / (1.0 - f), violation = -whole, square = 0.0;
    for (Index at = 0; at < knapsack->count; at++) {
        const Item *item = &knapsack->items[at];
        double g = at < knapsack->integers ? rounded(item->a * inverse, f, scale) : item->a * inverse * scale;
        coefficients[at] = g;
        violation += g * item->t;
        square += g * g * separator->variables[item->s >> 1].norm * separator->variables[item->s >> 1].norm;
    }
    separator->work += 10.0 * knapsack->count;
    *side = whole + CUTS.rounding * knapsack->size * inverse * scale;
    return violation / sqrt(square);
}
