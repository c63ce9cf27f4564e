#include "core/search/cuts/separator.h"

#include "linalg/whole.h"

static Variable variable_of(double value, double lo, double up, bool integer)
{
    value = clamp(value, lo, up);
    double size = larger(fabs(lo), fabs(up));
    return (Variable){value,
                      smaller(size, CUTS.far * (1.0 + fabs(value))),
                      1.0,
                      {{lo, value - lo, NULL}, {-up, up - value, NULL}},
                      integer};
}

/* A side that the row lacks is the one that the bounds imply. */
static Variable variable_of_row(const Separator *separator, Index i)
{
    Row row = separator->lp->rows[i];
    const double *bound = separator->domain->global;
    double least = 0.0, most = 0.0, size = 0.0, norm = 0.0;
    bool integer = true;
    for (Index at = 0; at < row.count; at++) {
        Index j = row.index[at], s = signed_column(j, row.value[at]);
        double weight = fabs(row.value[at]);
        least += weight * bound[s];
        most -= weight * bound[s ^ 1];
        size += weight * separator->variables[j].size;
        norm += weight * weight;
        integer &= separator->variables[j].integer && weight == nearest_whole(weight);
    }
    double margin = integer ? 0.0 : CUTS.rounding * size;
    double lo = isinf(row.lo) ? least - margin : row.lo, up = isinf(row.up) ? most + margin : row.up;
    integer &= lo == nearest_whole(lo) && up == nearest_whole(up);
    Variable variable = variable_of(separator->lp->activity[i], smaller(lo, up), up, integer);
    variable.end[0].distance =
        isinf(row.lo) ? larger(variable.end[0].distance, CUTS.far) : variable.end[0].distance;
    variable.end[1].distance =
        isinf(row.up) ? larger(variable.end[1].distance, CUTS.far) : variable.end[1].distance;
    variable.size = size;
    variable.norm = sqrt(norm);
    return variable;
}

static void choose_variable_bounds(Separator *separator)
{
    const Implications *all = separator->implications;
    for (Index k = 0; k < all->bound_count; k++) {
        const VariableBound *bound = &all->bounds[k];
        Variable *variable = &separator->variables[bound->s >> 1];
        End *end = &variable->end[bound->s & 1];
        double value = bound->s & 1 ? -variable->value : variable->value;
        double distance =
            larger(value - bound->constant - bound->slope * separator->variables[bound->column].value, 0.0);
        if (domain_is_fixed(separator->domain, bound->column) ||
            domain_is_fixed(separator->domain, bound->s >> 1))
            continue;
        bool is_tie = distance <= end->distance + CUTS.zero &&
                      (!end->varying || fabs(bound->slope) > fabs(end->varying->slope));
        if (is_tie || distance < end->distance - CUTS.zero)
            *end = (End){end->bound, smaller(distance, end->distance), bound};
    }
    separator->work += 15.0 * all->bound_count;
}

void separator_init(Separator *separator, Lp *lp, const Domain *domain, const Implications *implications,
                    Cuts *pool)
{
    Index n = domain->n, m = lp->m, total = n + m;
    *separator =
        (Separator){lp, domain, implications, pool, n, m, .longest = CUTS.length + CUTS.length_fraction * n};
    Arena *arena = &separator->arena;
    separator->variables = arena_unset(arena, total, sizeof(Variable));
    separator->sum = indexed_new(arena, total);
    separator->whole = indexed_new(arena, total);
    separator->cut = indexed_new(arena, n);
    separator->knapsack.items = arena_unset(arena, 2 * (size_t)total, sizeof(Item));
    separator->first = arena_unset(arena, 2 * (size_t)total + 1, sizeof(double));
    separator->second = arena_unset(arena, 2 * (size_t)total + 1, sizeof(double));
    separator->sums = arena_unset(arena, total + 2UL, sizeof(double));
    separator->ranked = arena_unset(arena, 2 * (size_t)total, sizeof(Ranked));
    if (arena->failed)
        return;
    for (Index j = 0; j < n; j++)
        separator->variables[j] =
            variable_of(lp->base.x[j], domain->global[2 * j], -domain->global[2 * j + 1], domain->integer[j]);
    for (Index i = 0; i < m; i++) {
        separator->variables[n + i] = variable_of_row(separator, i);
        separator->work += 40.0 + 5.0 * lp->rows[i].count;
    }
    choose_variable_bounds(separator);
}

void separator_clear_sum(Separator *separator)
{
    indexed_clear(&separator->sum);
    separator->sum_size = 0.0;
}

void separator_add_row(Separator *separator, Index i, double multiplier)
{
    Row row = separator->lp->rows[i];
    for (Index at = 0; at < row.count; at++)
        indexed_add(&separator->sum, row.index[at], multiplier * row.value[at]);
    indexed_add(&separator->sum, separator->n + i, -multiplier);
    separator->sum_size += fabs(multiplier) * separator->variables[separator->n + i].size;
    separator->work += 20.0 + 4.0 * row.count;
}

/* The cut, packed. */
typedef struct {
    Index count, *index;
    double *value, side;
} Draft;

/* Moves tiny terms and fixed columns into the side. False if a tiny one has no bound, and is no rounding. */
static bool drop_small_terms(const Separator *separator, Draft *draft, double size)
{
    const double *bound = separator->domain->global;
    double least = CUTS.least_coefficient * vector_norm_inf(draft->count, draft->value);
    Index count = draft->count;
    draft->count = 0;
    for (Index at = 0; at < count; at++) {
        Index j = draft->index[at], s = signed_column(j, draft->value[at]);
        double weight = fabs(draft->value[at]);
        if (weight > least && bound[s] < -bound[s ^ 1]) {
            draft->index[draft->count] = j;
            draft->value[draft->count++] = draft->value[at];
        } else if (isfinite(bound[s])) {
            draft->side -= weight * bound[s];
        } else if (weight * separator->variables[j].size > CUTS.rounding * size) {
            return false;
        }
    }
    return draft->count > 0;
}

/* As in presolve: no integer column needs a coefficient above the most by which the cut can be violated. */
static void tighten(const Separator *separator, Draft *draft)
{
    const double *bound = separator->domain->global;
    double excess = -draft->side, size = fabs(excess);
    for (Index at = 0; at < draft->count; at++) {
        double term = fabs(draft->value[at]) * bound[signed_column(draft->index[at], draft->value[at]) ^ 1];
        excess -= term;
        size += fabs(term);
    }
    excess += CUTS.rounding * size;
    for (Index at = 0; excess > CUTS.zero * size && at < draft->count; at++) {
        double surplus = fabs(draft->value[at]) - excess;
        if (!separator->variables[draft->index[at]].integer || !(surplus > CUTS.zero * excess))
            continue;
        draft->side += surplus * bound[signed_column(draft->index[at], draft->value[at]) ^ 1];
        draft->value[at] = copysign(excess, draft->value[at]);
    }
}

/* Where a small multiple makes all terms whole, the side rounds down, and the cut's slack is integer. */
static bool make_whole(const Separator *separator, Draft *draft)
{
    const double *bound = separator->domain->global;
    double least = INFINITY;
    for (Index at = 0; at < draft->count; at++) {
        if (!separator->variables[draft->index[at]].integer)
            return false;
        least = smaller(fabs(draft->value[at]), least);
    }
    for (int multiple = 1; multiple <= CUTS.max_multiple; multiple++) {
        double scale = multiple / least, side = scale * draft->side;
        Index at = 0;
        for (; at < draft->count; at++) {
            double value = scale * draft->value[at], change = nearest_whole(value) - value;
            if (fabs(change) > CUTS.zero)
                break;
            side -= change == 0.0 ? 0.0 : fabs(change) * bound[signed_column(draft->index[at], change) ^ 1];
        }
        if (at < draft->count || !isfinite(side))
            continue;
        for (at = 0; at < draft->count; at++)
            draft->value[at] = nearest_whole(scale * draft->value[at]);
        draft->side = whole_below(side + CUTS.zero * (1.0 + fabs(side)));
        return true;
    }
    return false;
}

bool separator_offer(Separator *separator, double side, double size)
{
    Indexed *cut = &separator->cut;
    Draft draft = {cut->count, cut->index, separator->first, side + CUTS.rounding * size};
    for (Index at = 0; at < cut->count; at++)
        draft.value[at] = cut->value[cut->index[at]];
    separator->work += 100.0 + 20.0 * cut->count;
    indexed_clear(cut);
    if (!drop_small_terms(separator, &draft, size) || draft.count > separator->longest ||
        !isfinite(draft.side))
        return false;
    tighten(separator, &draft);
    if (!make_whole(separator, &draft)) {
        double scale = power_of_two(-binary_exponent(vector_norm_inf(draft.count, draft.value)));
        vector_scale(draft.count, draft.value, scale);
        draft.side *= scale;
    }
    Row row = {draft.count, draft.index, draft.value, -INFINITY, draft.side};
    double violation = row_activity(row, separator->lp->base.x) - draft.side;
    if (!(violation > CUTS.least_efficacy * vector_norm_2(draft.count, draft.value)))
        return false;
    cuts_add(separator->pool, cut_new(row));
    return true;
}
