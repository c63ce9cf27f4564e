/* Constraints that others imply. One search serves the problem and its dual:
 *
 *              variable   its bounds                constraint   redundant means
 *     primal   x[j]       as stated                 row i        the row goes
 *     dual     y[i]       the signs that sides allow   column j     z[j] has one sign: the column is fixed
 *
 * Each bound that a constraint implies keeps its source, and serves only while that is unchanged. So no two
 * constraints vouch for each other. */
#include "core/prepare/presolve/activity.h"
#include "core/prepare/presolve/rules.h"
#include "linalg/simd.h"

typedef struct {
    Range stated, implied;
    Index lo_source, up_source;
} Variable;

typedef struct {
    Reducer *reducer;
    Variable *variables;
    bool *changed; /* by constraint */
} Search;

/* The entries of a constraint. The functions that take `dual` are inlined, for each of its values. */
#define FOR_TERMS(entry, reducer, dual, k)                                                                   \
    for (Entry * (entry) = next_term(reducer, dual, k, NULL); (entry);                                       \
         (entry) = next_term(reducer, dual, k, entry))

SIMD_INLINE Entry *next_term(const Reducer *reducer, bool dual, Index k, Entry *last)
{
    if (dual)
        return reducer_live(reducer, last ? &reducer->next[last - reducer->entries] : &reducer->first[k]);
    Entry *entry = last ? last + 1 : reducer->entries + reducer->span[k].start;
    for (; entry < reducer->entries + reducer->span[k].end; entry++)
        if (entry->value != 0.0)
            return entry;
    return NULL;
}

SIMD_INLINE Variable *variable_of(const Search *search, bool dual, const Entry *entry)
{
    return &search->variables[dual ? entry->row : entry->col];
}

SIMD_INLINE Range sides_of(const Reducer *reducer, bool dual, Index k)
{
    if (!dual)
        return reducer->rows[k];
    bool linear = reducer_is_linear(reducer, k) && !reducer_is_integer(reducer, k);
    return (Range){linear && reducer->cols[k].lo == -INFINITY ? reducer->c[k] : -INFINITY,
                   linear && reducer->cols[k].up == INFINITY ? reducer->c[k] : INFINITY};
}

/* False if the constraint tightens no bound. */
SIMD_INLINE bool imply_by(const Search *search, bool dual, Index source)
{
    Range sides = sides_of(search->reducer, dual, source);
    Activity activity = {0};
    FOR_TERMS (entry, search->reducer, dual, source) {
        activity_add(&activity, range_times(variable_of(search, dual, entry)->stated, entry->value));
        if (!activity_implies(&activity, sides))
            return false;
    }
    bool any = false;
    FOR_TERMS (entry, search->reducer, dual, source) {
        Variable *variable = variable_of(search, dual, entry);
        Range implied = activity_implied(&activity, sides, variable->stated, entry->value);
        bool lo = implied.lo > variable->implied.lo, up = implied.up < variable->implied.up;
        variable->implied =
            (Range){larger(implied.lo, variable->implied.lo), smaller(implied.up, variable->implied.up)};
        variable->lo_source = lo ? source : variable->lo_source;
        variable->up_source = up ? source : variable->up_source;
        any |= lo | up;
    }
    return any;
}

SIMD_INLINE bool imply_bounds(const Search *search, bool dual)
{
    const Reducer *reducer = search->reducer;
    for (Index k = 0; k < (dual ? reducer->m : reducer->n); k++) {
        Range stated = dual ? (Range){reducer->rows[k].up < INFINITY ? -INFINITY : 0.0,
                                      reducer->rows[k].lo > -INFINITY ? INFINITY : 0.0}
                            : reducer->cols[k];
        search->variables[k] = (Variable){stated, stated, -1, -1};
    }
    const Index *length = dual ? reducer->col_length : reducer->row_length;
    bool any = false;
    for (Index k = 0; k < (dual ? reducer->n : reducer->m); k++) {
        if (deadline_reached_at(reducer->deadline, k + 1))
            return false;
        any |= length[k] > 0 && imply_by(search, dual, k);
    }
    return any;
}

static bool vouches(const Search *search, Index source, int constraint)
{
    return source >= 0 && source != constraint && !search->changed[source];
}

/* The sum of a constraint, by the bounds that all others imply. It ends once it is open both ways. */
SIMD_INLINE Activity activity_of(const Search *search, bool dual, Index k)
{
    Activity activity = {0};
    FOR_TERMS (entry, search->reducer, dual, k) {
        const Variable *variable = variable_of(search, dual, entry);
        Range bounds = {vouches(search, variable->lo_source, k) ? variable->implied.lo : variable->stated.lo,
                        vouches(search, variable->up_source, k) ? variable->implied.up : variable->stated.up};
        activity_add(&activity, range_times(bounds, entry->value));
        if (activity.open_lo > 0 && activity.open_up > 0)
            break;
    }
    return activity;
}

static void drop_implied_rows(const Search *search)
{
    Reducer *reducer = search->reducer;
    for (Index i = 0; i < reducer->m && !deadline_reached_at(reducer->deadline, i + 1); i++) {
        Range sides = reducer->rows[i];
        if (reducer->row_length[i] < 1 || sides.lo == sides.up)
            continue;
        Activity activity = activity_of(search, false, i);
        Range range = activity_range(&activity);
        double allowance = activity_allowance(&activity);
        if (range.lo >= sides.lo - allowance && range.up <= sides.up + allowance) {
            search->changed[i] = true;
            reducer_drop_row(reducer, i);
        }
    }
}

static void fix_dominated_columns(const Search *search)
{
    Reducer *reducer = search->reducer;
    for (Index j = 0; j < reducer->n && !deadline_reached_at(reducer->deadline, j + 1); j++) {
        if (reducer->col_length[j] < 1 || !reducer_is_linear(reducer, j))
            continue;
        Activity activity = activity_of(search, true, j);
        Range range = activity_range(&activity), bounds = reducer->cols[j];
        double allowance = activity_allowance(&activity);
        bool at_lo = range.up <= reducer->c[j] + allowance && isfinite(bounds.lo);
        if (at_lo || (range.lo >= reducer->c[j] - allowance && isfinite(bounds.up))) {
            search->changed[j] = true;
            reducer_fix(reducer, j, at_lo ? bounds.lo : bounds.up);
        }
    }
}

/* A row whose multiplier cannot be zero is an equation. */
static void tighten_active_rows(const Search *search)
{
    Reducer *reducer = search->reducer;
    for (Index i = 0; i < reducer->m; i++) {
        const Variable *y = &search->variables[i];
        Range *sides = &reducer->rows[i];
        bool at_lo = y->implied.lo > 0.0 && vouches(search, y->lo_source, -1) && isfinite(sides->lo);
        bool at_up = y->implied.up < 0.0 && vouches(search, y->up_source, -1) && isfinite(sides->up);
        if (reducer->row_length[i] < 1 || sides->lo == sides->up || at_lo == at_up)
            continue;
        sides->lo = sides->up = at_lo ? sides->lo : sides->up;
        reducer->changed = true;
        queue_add(&reducer->row_queue, i);
        FOR_ROW (entry, reducer, i) {
            search->changed[entry->col] = true;
            queue_add(&reducer->col_queue, entry->col);
        }
    }
}

static bool has_inequality(const Reducer *reducer)
{
    for (Index i = 0; i < reducer->m; i++)
        if (reducer->row_length[i] > 0 && reducer->rows[i].lo < reducer->rows[i].up)
            return true;
    return false;
}

static bool has_open_linear_column(const Reducer *reducer)
{
    for (Index j = 0; j < reducer->n; j++)
        if (reducer->col_length[j] > 0 && reducer_is_linear(reducer, j) &&
            reducer->cols[j].up - reducer->cols[j].lo == INFINITY)
            return true;
    return false;
}

void reduce_implied(Reducer *reducer, bool dual)
{
    if (!(dual ? has_open_linear_column(reducer) : has_inequality(reducer)))
        return;
    Arena arena = {0};
    Search search = {reducer, arena_unset(&arena, dual ? reducer->m : reducer->n, sizeof(Variable)),
                     arena_array(&arena, dual ? reducer->n : reducer->m, sizeof(bool))};
    reducer->failed |= arena.failed;
    if (!arena.failed && dual && imply_bounds(&search, true)) {
        fix_dominated_columns(&search);
        tighten_active_rows(&search);
    } else if (!arena.failed && !dual && imply_bounds(&search, false)) {
        drop_implied_rows(&search);
    }
    arena_free(&arena);
}
