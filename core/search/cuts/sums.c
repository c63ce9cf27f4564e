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

/* A continuous column between its bounds: hardly any cut is violated while a sum holds one. */
static bool is_inner(const Separator *separator, Index k)
{
    const Variable *variable = &separator->variables[k];
    return k < separator->n && !variable->integer && variable_distance(variable) > CUTS.zero;
}

/* The inner columns in the tight rows of the LP. */
typedef struct {
    Separator *separator;
    Nonzero *start;  /* [n + 1] */
    Addend *entries; /* by columns, with the row for s */
    Index *inner;    /* [m] their count */
    Random random;
} Paths;

static bool paths_init(Paths *paths, Separator *separator)
{
    Arena *arena = &separator->arena;
    *paths = (Paths){separator,
                     arena_ints(arena, separator->n + 1UL),
                     NULL,
                     arena_ints(arena, separator->m),
                     {(uint64_t)separator->lp->base.iterations}};
    for (int pass = 0; pass < 2 && !arena->failed; pass++) {
        for (Index i = 0; i < separator->m; i++) {
            Row row = separator->lp->rows[i];
            for (Index at = 0, count = is_tight(separator, i) ? row.count : 0; at < count; at++) {
                if (!is_inner(separator, row.index[at]))
                    continue;
                paths->inner[i] += pass;
                if (pass == 0)
                    paths->start[row.index[at]]++;
                else
                    paths->entries[--paths->start[row.index[at]]] = (Addend){i, row.value[at]};
            }
            separator->work += 3.0 * row.count;
        }
        for (Index j = 0; pass == 0 && j < separator->n; j++)
            paths->start[j + 1] += paths->start[j];
        if (pass == 0)
            paths->entries = arena_unset(arena, paths->start[separator->n], sizeof(Addend));
    }
    return !arena->failed;
}

/* The row that takes the column out of the sum and brings the fewest inner ones in, and of those a model's;
 * or -1. */
static Index find_eliminator(Paths *paths, Index j, double *multiplier)
{
    Separator *separator = paths->separator;
    Index best = -1;
    double least = INFINITY;
    for (Nonzero at = paths->start[j]; at < paths->start[j + 1]; at++) {
        Index i = paths->entries[at].s;
        double factor = -separator->sum.value[j] / paths->entries[at].weight;
        if (separator->sum.value[separator->n + i] != 0.0 || fabs(factor) > CUTS.max_multiplier ||
            fabs(factor) < 1.0 / CUTS.max_multiplier)
            continue;
        double score = paths->inner[i] + random_between(&paths->random, 0.0, CUTS.path_noise) +
                       (i >= separator->lp->mip->problem.m) * CUTS.cut_penalty;
        if (score < least) {
            least = score;
            best = i;
            *multiplier = factor;
        }
    }
    separator->work += 8.0 * (paths->start[j + 1] - paths->start[j]);
    return best;
}

/* Takes out the column that is farthest from its bounds, among those that it can. */
static bool extend_path(Paths *paths)
{
    Separator *separator = paths->separator;
    const Indexed *sum = &separator->sum;
    Index row = -1;
    double farthest = 0.0, multiplier = 0.0;
    for (Index at = 0; at < sum->count; at++) {
        Index j = sum->index[at];
        double distance = variable_distance(&separator->variables[j]);
        if (!is_inner(separator, j) || fabs(sum->value[j]) < CUTS.zero / CUTS.max_multiplier ||
            distance <= farthest)
            continue;
        Index i = find_eliminator(paths, j, &multiplier);
        farthest = i < 0 ? farthest : distance;
        row = i < 0 ? row : i;
    }
    if (row >= 0)
        separator_add_row(separator, row, multiplier);
    return row >= 0;
}

/* Aggregation (Marchand and Wolsey, 2001), from each row of the model, and then from each tight cut. */
void separate_paths(Separator *separator, double budget)
{
    Paths paths;
    Index own = separator->lp->mip->problem.m;
    if (!paths_init(&paths, separator) || own == 0)
        return;
    double end = separator->work + budget;
    for (Index turn = 0, first = random_below(&paths.random, own);
         turn < separator->m && separator->work < end; turn++) {
        Index i = turn < own ? (first + turn) % own : turn;
        if (i >= own && !is_tight(separator, i))
            continue;
        separator_clear_sum(separator);
        separator_add_row(separator, i, 1.0);
        for (int length = 1; !separate_both_ways(separator) && length < CUTS.longest_path; length++)
            if (!extend_path(&paths))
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
