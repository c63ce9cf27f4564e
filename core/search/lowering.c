#include "core/search/lowering.h"

#include "core/model/restriction.h"
#include "core/search/domain/domain.h"
#include "core/search/tuning.h"
#include "linalg/entry_list.h"

#include <stdlib.h>

/* The Mip has room for all rows and columns from the start, and its sizes count those in use. */
typedef struct {
    Lowering *lowering;
    Problem *lowered;
    const Problem *problem;
    Sparse rows;
    EntryList entries;
    double *bound; /* [2n] that the unconditional rows imply */
} Lowerer;

static Index add_column(Lowerer *lowerer, double up, bool integer)
{
    Index j = lowerer->lowered->n++;
    lowerer->lowered->col_lo[j] = 0.0;
    lowerer->lowered->col_up[j] = up;
    lowerer->lowering->mip.integer[j] = integer;
    return j;
}

static Index add_row(Lowerer *lowerer, double up)
{
    lowerer->lowered->row_up[lowerer->lowered->m] = up;
    return lowerer->lowered->m++;
}

static void add_gate(Lowerer *lowerer, Bound binary, Bound other)
{
    Mip *mip = &lowerer->lowering->mip;
    mip->gates[mip->gate_count++] = (Gate){binary, other};
}

/* v[s] <= most (on - off) */
static void limit_by_switch(Lowerer *lowerer, Switch by, Index s, double most)
{
    if (most > SEARCH.largest_m) {
        if (by.on >= 0)
            add_gate(lowerer, at_least(by.on, 1.0), (Bound){s ^ 1, 0.0});
        if (by.off >= 0)
            add_gate(lowerer, at_most(by.off, 0.0), (Bound){s ^ 1, 0.0});
    } else if (most != 0.0) {
        Index i = add_row(lowerer, by.on < 0 ? most : 0.0);
        entry_list_add(&lowerer->entries, i, by.column, s & 1 ? -1.0 : 1.0);
        if (by.on >= 0)
            entry_list_add(&lowerer->entries, i, by.on, -most);
        if (by.off >= 0)
            entry_list_add(&lowerer->entries, i, by.off, most);
    }
}

/* Where it is on, the column lies in [lo, up]. */
static void add_switch(Lowerer *lowerer, Switch by, double lo, double up)
{
    Index s = 2 * by.column;
    lowerer->lowering->switches[lowerer->lowering->switch_count++] = by;
    limit_by_switch(lowerer, by, s, smaller(up, -lowerer->bound[s + 1]));
    limit_by_switch(lowerer, by, s + 1, -larger(lo, lowerer->bound[s]));
}

/* Binary k says that the first member which may be nonzero is k + 1 or a later one. To branch on it is to
 * split the set there. */
static void add_set(Lowerer *lowerer, const SetMember *members, OrderedSet set)
{
    Index first = lowerer->lowered->n, count = set.count - set.order;
    for (Index k = 0; k < count; k++) {
        add_column(lowerer, 1.0, true);
        if (k == 0)
            continue;
        Index i = add_row(lowerer, 0.0);
        entry_list_add(&lowerer->entries, i, first + k, 1.0);
        entry_list_add(&lowerer->entries, i, first + k - 1, -1.0);
    }
    for (Index k = 0; count > 0 && k < set.count; k++)
        if (k >= set.order || k < count)
            add_switch(lowerer,
                       (Switch){members[k].column, k >= set.order ? first + k - set.order : -1,
                                k < count ? first + k : -1},
                       -INFINITY, INFINITY);
}

/* sign * row <= side, unless the indicator is off. Then a term in that makes it slack, or a gated column
 * does. */
static void add_conditional_side(Lowerer *lowerer, Indicator indicator, double sign, double side)
{
    Row row = row_of(lowerer->problem, &lowerer->rows, indicator.row);
    double excess = -side, size = fabs(side);
    for (Index at = 0; at < row.count; at++) {
        double term = row.value[at] == 0.0
                          ? 0.0
                          : fabs(row.value[at]) *
                                lowerer->bound[signed_column(row.index[at], sign * row.value[at]) ^ 1];
        excess -= term;
        size += fabs(term);
    }
    if (side == -INFINITY) {
        *(indicator.value ? &lowerer->lowered->col_up[indicator.column]
                          : &lowerer->lowered->col_lo[indicator.column]) = !indicator.value;
        return;
    }
    if (side == INFINITY || excess <= 0.0)
        return;
    bool is_gated = size > SEARCH.largest_m;
    Index i = add_row(lowerer, is_gated || !indicator.value ? side : side + excess);
    for (Index at = 0; at < row.count; at++)
        entry_list_add(&lowerer->entries, i, row.index[at], sign * row.value[at]);
    Index j = is_gated ? add_column(lowerer, INFINITY, false) : indicator.column;
    entry_list_add(&lowerer->entries, i, j, is_gated ? -1.0 : indicator.value ? excess : -excess);
    if (is_gated)
        add_gate(lowerer, literal_true(2 * indicator.column + indicator.value), at_most(j, 0.0));
}

static void whole_bounds(const Problem *problem, const Discrete *discrete, Index j, double *lo, double *up)
{
    bool integer = discrete_type(discrete, j) & COLUMN_INTEGER;
    *lo = integer ? ceil(problem->col_lo[j]) + 0.0 : problem->col_lo[j];
    *up = integer ? floor(problem->col_up[j]) + 0.0 : problem->col_up[j];
}

/* The relaxation, with whole bounds for the integer columns. */
static void add_relaxation(Lowerer *lowerer, const Discrete *discrete)
{
    const Problem *problem = lowerer->problem;
    Problem *lowered = lowerer->lowered;
    lowered->m = problem->m;
    lowered->n = problem->n;
    lowered->constant = problem->constant;
    vector_copy(problem->n, lowered->c, problem->c);
    restriction_relax(lowered, problem, discrete);
    for (Index j = 0; j < problem->n; j++) {
        lowerer->lowering->mip.integer[j] = discrete_type(discrete, j) & COLUMN_INTEGER;
        whole_bounds(problem, discrete, j, &lowered->col_lo[j], &lowered->col_up[j]);
        if (discrete_type(discrete, j) & COLUMN_SEMI)
            bounds_admit_zero(&lowered->col_lo[j], &lowered->col_up[j]);
        lowerer->bound[2 * j] = lowered->col_lo[j];
        lowerer->bound[2 * j + 1] = -lowered->col_up[j];
        for (Nonzero at = problem->a.start[j]; at < problem->a.start[j + 1]; at++)
            entry_list_add(&lowerer->entries, problem->a.index[at], j, problem->a.value[at]);
    }
}

static Error find_implied_bounds(Lowerer *lowerer, Arena *arena)
{
    const Problem *lowered = lowerer->lowered;
    Row *rows = arena_unset(arena, lowered->m, sizeof *rows);
    Error error = rows ? sparse_transpose(&lowerer->rows, &lowerer->problem->a) : ERROR_MEMORY;
    if (error || problem_find_crossed_sides(lowered) >= 0)
        return error;
    for (Index i = 0; i < lowered->m; i++)
        rows[i] = row_of(lowered, &lowerer->rows, i);
    Domain domain;
    error = domain_init(&domain, &lowerer->lowering->mip, rows, NULL);
    if (!error && domain_propagate(&domain))
        vector_copy(2 * lowered->n, lowerer->bound, domain.bound);
    domain_free(&domain);
    return error;
}

static void add_choices(Lowerer *lowerer, const Discrete *discrete)
{
    const Problem *problem = lowerer->problem;
    for (Index j = 0; j < problem->n; j++) {
        double lo, up;
        whole_bounds(problem, discrete, j, &lo, &up);
        if (discrete_type(discrete, j) & COLUMN_SEMI && !sides_cross(lo, up) && (lo > 0.0 || up < 0.0))
            add_switch(lowerer, (Switch){j, add_column(lowerer, 1.0, true), -1}, lo, up);
    }
    for (Index s = 0; s < discrete->set_count; s++)
        if (discrete->sets[s].count > 0)
            add_set(lowerer, discrete->members + discrete->sets[s].first, discrete->sets[s]);
    for (Index k = 0; k < discrete->indicator_count; k++) {
        Indicator indicator = discrete->indicators[k];
        add_conditional_side(lowerer, indicator, 1.0, problem->row_up[indicator.row]);
        add_conditional_side(lowerer, indicator, -1.0, -problem->row_lo[indicator.row]);
    }
}

static void drop_zeros(Sparse *a)
{
    Nonzero count = 0;
    for (Index j = 0, at = 0; j < a->cols; j++) {
        for (; at < a->start[j + 1]; at++) {
            a->index[count] = a->index[at];
            a->value[count] = a->value[at];
            count += a->value[at] != 0.0;
        }
        a->start[j + 1] = count;
    }
}

static Error store_matrices(Lowerer *lowerer)
{
    Problem *lowered = lowerer->lowered;
    const Sparse *q = &lowerer->problem->q;
    lowered->a.rows = lowered->m;
    lowered->a.cols = lowered->q.rows = lowered->q.cols = lowered->n;
    for (Index j = 0; j < lowered->n; j++)
        if (j < q->cols)
            sparse_append_column(&lowered->q, j, q, j, 0);
        else
            lowered->q.start[j + 1] = lowered->q.start[j];
    Error error = entry_list_store(&lowerer->entries, &lowered->a);
    if (!error)
        drop_zeros(&lowered->a);
    return error;
}

Error lowering_init(Lowering *lowering, const Problem *problem, const Discrete *discrete)
{
    size_t choices = (size_t)discrete->member_count + discrete->indicator_count;
    for (Index j = 0; j < problem->n; j++)
        choices += (discrete_type(discrete, j) & COLUMN_SEMI) != 0;
    size_t m = problem->m + 3 * choices, n = problem->n + 2 * choices;
    size_t entries = (discrete->indicator_count > 0 ? 3UL : 1UL) * sparse_count(&problem->a) + 8 * choices;
    *lowering = (Lowering){{.integer = calloc(n + 1, 1), .gates = calloc(4 * choices + 1, sizeof(Gate))},
                           calloc(choices + 1, sizeof(Switch)),
                           0};
    if (2 * (m + n) > INT32_MAX || entries > INT32_MAX)
        return ERROR_TOO_LARGE;
    Arena arena = {0};
    Lowerer lowerer = {lowering, &lowering->mip.problem, problem, .entries = entry_list_new(entries, &arena),
                       .bound = arena_doubles(&arena, 2UL * problem->n)};
    Error error = lowering->mip.integer && lowering->mip.gates && lowering->switches && !arena.failed
                      ? problem_init(lowerer.lowered, (Index)m, (Index)n, 0, sparse_count(&problem->q))
                      : ERROR_MEMORY;
    if (!error)
        add_relaxation(&lowerer, discrete);
    if (!error && choices > 0 && !(error = find_implied_bounds(&lowerer, &arena)))
        add_choices(&lowerer, discrete);
    if (!error)
        error = store_matrices(&lowerer);
    sparse_free(&lowerer.rows);
    arena_free(&arena);
    return error;
}

void lowering_free(Lowering *lowering)
{
    mip_free(&lowering->mip);
    free(lowering->switches);
    *lowering = (Lowering){0};
}

static bool is_off(const Switch *by, const double *x)
{
    return (by->on >= 0 && x[by->on] == 0.0) || (by->off >= 0 && x[by->off] == 1.0);
}

void lowering_find_free(const Lowering *lowering, const double *x, double *is_free)
{
    const Switch *end = lowering->switches + lowering->switch_count;
    for (const Switch *by = lowering->switches; by < end; by++)
        is_free[by->column] = 1.0;
    for (const Switch *by = lowering->switches; by < end; by++)
        is_free[by->column] *= !is_off(by, x);
}

void lowering_raise_point(const Lowering *lowering, const Problem *problem, const double *x, double *pattern)
{
    for (Index j = 0; j < problem->n; j++)
        pattern[j] = lowering->mip.integer[j] ? x[j]
                                              : clamp(problem->col_up[j] > 0.0 ? 1.0 : -1.0,
                                                      problem->col_lo[j], problem->col_up[j]);
    for (const Switch *by = lowering->switches; by < lowering->switches + lowering->switch_count; by++)
        if (is_off(by, x))
            pattern[by->column] = 0.0;
}

bool lowering_lower_start(const Lowering *lowering, Index n, const double *given, double *start)
{
    bool any = false;
    for (Index j = 0; j < lowering->mip.problem.n; j++) {
        start[j] =
            j < n && lowering->mip.integer[j] && fabs(given[j] - rint(given[j])) <= SEARCH.start_tolerance
                ? rint(given[j])
                : NAN;
        any |= !isnan(start[j]);
    }
    for (const Switch *by = lowering->switches; by < lowering->switches + lowering->switch_count; by++) {
        start[by->column] = given[by->column] == 0.0 ? 0.0 : start[by->column];
        any |= !isnan(given[by->column]);
    }
    return any;
}
