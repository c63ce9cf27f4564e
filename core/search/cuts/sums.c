/* The sums of rows that are worth rounding: paths, and the rows of the tableau. */
#include "core/search/cuts/separator.h"

#include "linalg/random.h"
#include "linalg/whole.h"

static bool separate_both_ways(Separator *separator)
{
    bool found = separate_sum(separator, 1.0);
    return separate_sum(separator, -1.0) || found;
}

static bool is_tight(const Separator *separator, Index i)
{
    const Variable *row = &separator->variables[separator->n + i];
    return variable_distance(row) <= CUTS.zero * larger(row->norm, 1.0);
}

/* The continuous columns of a row that are between their bounds: no cut is violated while they stay. */
static Index count_inner(const Separator *separator, Index i)
{
    Row row = separator->lp->rows[i];
    Index count = 0;
    for (Index at = 0; at < row.count; at++) {
        const Variable *variable = &separator->variables[row.index[at]];
        count += !variable->integer && variable_distance(variable) > CUTS.zero;
    }
    return count;
}

/* The tight row that takes the column out of the sum and brings the fewest inner ones in; or -1. */
static Index find_eliminator(Separator *separator, Index j, const Index *inner, Random *random,
                             double *multiplier)
{
    const Sparse *a = &separator->lp->mip->problem.a;
    Index best = -1;
    double least = INFINITY;
    for (Nonzero at = a->start[j]; at < a->start[j + 1]; at++) {
        Index i = a->index[at];
        double factor = -separator->sum.value[j] / a->value[at];
        if (inner[i] < 0 || separator->sum.value[separator->n + i] != 0.0 ||
            fabs(factor) > CUTS.max_multiplier || fabs(factor) < 1.0 / CUTS.max_multiplier)
            continue;
        double score = inner[i] + random_between(random, 0.0, CUTS.path_noise);
        if (score < least) {
            least = score;
            best = i;
            *multiplier = factor;
        }
    }
    separator->work += 8.0 * (a->start[j + 1] - a->start[j]);
    return best;
}

/* Takes out the column that is farthest from its bounds, among those that it can. */
static bool extend_path(Separator *separator, const Index *inner, Random *random)
{
    const Indexed *sum = &separator->sum;
    Index row = -1;
    double farthest = CUTS.zero, multiplier = 0.0;
    for (Index at = 0; at < sum->count; at++) {
        Index j = sum->index[at];
        const Variable *variable = &separator->variables[j];
        if (j >= separator->n || variable->integer || fabs(sum->value[j]) < CUTS.zero / CUTS.max_multiplier ||
            variable_distance(variable) <= farthest)
            continue;
        Index i = find_eliminator(separator, j, inner, random, &multiplier);
        farthest = i < 0 ? farthest : variable_distance(variable);
        row = i < 0 ? row : i;
    }
    if (row >= 0)
        separator_add_row(separator, row, multiplier);
    return row >= 0;
}

/* Aggregation (Marchand and Wolsey, 2001), from each tight row of the problem. */
void separate_paths(Separator *separator, double budget)
{
    Index m = separator->lp->mip->problem.m, *inner = arena_unset(&separator->arena, m, sizeof *inner);
    Random random = {(uint64_t)separator->lp->base.iterations};
    for (Index i = 0; inner && i < m; i++)
        inner[i] = is_tight(separator, i) ? count_inner(separator, i) : -1;
    double end = separator->work + budget;
    for (Index turn = 0, first = m > 0 ? random_below(&random, m) : 0;
         inner && turn < m && separator->work < end; turn++) {
        Index i = (first + turn) % m;
        if (inner[i] < 0)
            continue;
        separator_clear_sum(separator);
        separator_add_row(separator, i, 1.0);
        for (int length = 1;
             !(separate_both_ways(separator) && CUTS.path_stops) && length < CUTS.longest_path; length++)
            if (!extend_path(separator, inner, &random))
                break;
    }
}

/* False if the multipliers are too many, or too far apart. */
static bool add_tableau_row(Separator *separator, Index k)
{
    double work = simplex_work(separator->lp->simplex), largest = 0.0, least = INFINITY;
    const Indexed *multipliers = simplex_tableau_multipliers(separator->lp->simplex, k);
    separator->work += simplex_work(separator->lp->simplex) - work;
    for (Index at = 0; at < multipliers->count; at++) {
        Index i = multipliers->index[at];
        largest = larger(fabs(multipliers->value[i]) * separator->variables[separator->n + i].norm, largest);
    }
    separator_clear_sum(separator);
    for (Index at = 0; at < multipliers->count; at++) {
        Index i = multipliers->index[at];
        double weight = fabs(multipliers->value[i]) * separator->variables[separator->n + i].norm;
        if (weight <= CUTS.noise_multiplier * largest)
            continue;
        least = smaller(weight, least);
        separator_add_row(separator, i, multipliers->value[i]);
    }
    return largest <= CUTS.max_spread * least;
}

/* Gomory's mixed-integer cuts are among the roundings of these rows. Those of a small norm come first. */
void separate_tableau(Separator *separator, double budget)
{
    Ranked *order = arena_unset(&separator->arena, separator->m, sizeof *order);
    Random random = {(uint64_t)separator->lp->base.iterations};
    Index count = 0;
    for (Index k = 0; order && k < separator->n + separator->m; k++) {
        const Variable *variable = &separator->variables[k];
        double f = variable->value - whole_below(variable->value);
        if (variable->integer && smaller(f, 1.0 - f) > CUTS.least_fraction &&
            simplex_is_basic(separator->lp->simplex, k))
            order[count++] = (Ranked){-f * (1.0 - f) * random_between(&random, 1.0, 2.0) /
                                          simplex_edge_weight(separator->lp->simplex, k),
                                      k};
    }
    ranked_sort(count, order);
    double end = separator->work + budget;
    for (Index at = 0; at < count && at < CUTS.max_tableau_rows && separator->work < end; at++)
        if (add_tableau_row(separator, order[at].item))
            separate_both_ways(separator);
}
