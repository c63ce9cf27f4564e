/* Dominated binaries (Gamrath et al., 2015). If column j costs no more than column k, and does as well in
 * every row, then some optimum has x[j] = 1 or x[k] = 0. So k is 0 if x[j] = 1 forbids it, or leaves no use
 * for it. */
#include "core/model/discrete.h"
#include "core/prepare/presolve/activity.h"
#include "core/prepare/presolve/rules.h"

/* A bit for each row that a rise of the column can mend, and for each that it can break. */
typedef struct {
    uint64_t mends, breaks;
} Signature;

typedef struct {
    Reducer *reducer;
    Signature *signatures;
    Range *ranges; /* [m] of the activities, which only narrow */
    double *own;   /* [m] column k, scattered */
} Dominance;

static bool is_binary(const Reducer *reducer, Index j)
{
    return reducer_is_integer(reducer, j) && reducer->cols[j].lo == 0.0 && reducer->cols[j].up == 1.0 &&
           reducer->col_length[j] > 0 && reducer_is_linear(reducer, j);
}

static bool can_mend(const Reducer *reducer, Index i, double value)
{
    return isfinite(value > 0.0 ? reducer->rows[i].lo : reducer->rows[i].up);
}

/* The row's range if column j, with this entry, is 1. */
static Range range_at_one(Range range, double value)
{
    return (Range){range.lo + larger(value, 0.0), range.up + smaller(value, 0.0)};
}

static bool lets_fix(const Dominance *dominance, Index j, Index k, Index needed)
{
    Reducer *reducer = dominance->reducer;
    bool forbids = false, has_use = reducer->c[k] < 0.0;
    Index shared_mends = 0;
    reducer->work += reducer->col_length[j];
    FOR_COLUMN (entry, reducer, j) {
        Range sides = reducer->rows[entry->row],
              range = range_at_one(dominance->ranges[entry->row], entry->value);
        double own = dominance->own[entry->row];
        if (entry->value != own && can_mend(reducer, entry->row, own - entry->value))
            return false;
        if (own == 0.0)
            continue;
        shared_mends += can_mend(reducer, entry->row, own);
        Range both = range_at_one(range, own),
              without = {range.lo - smaller(own, 0.0), range.up - larger(own, 0.0)};
        forbids |= both.lo > sides.up + 1e-6 * fabs(own) + integer_tolerance(fabs(both.lo)) ||
                   both.up < sides.lo - 1e-6 * fabs(own) - integer_tolerance(fabs(both.up));
        has_use |= own > 0.0 ? without.lo < sides.lo : without.up > sides.up;
    }
    return shared_mends == needed && (forbids || !has_use);
}

/* A column that dominates k has an entry in each row that k can mend. */
static void try_column(const Dominance *dominance, Index k)
{
    Reducer *reducer = dominance->reducer;
    Index shortest = -1, needed = 0;
    FOR_COLUMN (entry, reducer, k) {
        dominance->own[entry->row] = entry->value;
        if (!can_mend(reducer, entry->row, entry->value))
            continue;
        needed++;
        shortest = shortest < 0 || reducer->row_length[entry->row] < reducer->row_length[shortest]
                       ? entry->row
                       : shortest;
    }
    bool is_dominated = false;
    Signature own = dominance->signatures[k];
    if (shortest >= 0 && reducer->row_length[shortest] <= PRESOLVE.longest_dominance_row) {
        reducer->work += reducer->row_length[shortest] / 4;
        FOR_ROW (entry, reducer, shortest) {
            Signature other = dominance->signatures[entry->col];
            if ((own.mends & ~other.mends) | (other.breaks & ~own.breaks) || entry->col == k ||
                reducer->c[entry->col] > reducer->c[k] || !is_binary(reducer, entry->col))
                continue;
            if ((is_dominated = lets_fix(dominance, entry->col, k, needed)))
                break;
        }
    }
    FOR_COLUMN (entry, reducer, k)
        dominance->own[entry->row] = 0.0;
    if (is_dominated)
        reducer_fix(reducer, k, 0.0);
}

void reduce_dominated_binaries(Reducer *reducer, long budget)
{
    Arena arena = {0};
    Dominance dominance = {reducer, arena_array(&arena, reducer->n, sizeof(Signature)),
                           arena_array(&arena, reducer->m, sizeof(Range)), arena_doubles(&arena, reducer->m)};
    reducer->failed |= arena.failed;
    for (Index i = 0; i < reducer->m && !reducer->failed; i++) {
        Activity activity = {0};
        uint64_t bit = UINT64_C(1) << ((uint32_t)i * 0x9e3779b1U >> 26);
        FOR_ROW (entry, reducer, i) {
            activity_add(&activity, range_times(reducer->cols[entry->col], entry->value));
            dominance.signatures[entry->col].mends |= can_mend(reducer, i, entry->value) ? bit : 0;
            dominance.signatures[entry->col].breaks |= can_mend(reducer, i, -entry->value) ? bit : 0;
        }
        dominance.ranges[i] = activity_rounding(&activity) > PRESOLVE.max_activity_error
                                  ? (Range){-INFINITY, INFINITY}
                                  : activity_range(&activity);
    }
    for (Index k = 0; k < reducer->n && !reducer->failed && reducer->work < budget &&
                      !deadline_reached_at(reducer->deadline, k + 1);
         k++)
        if (is_binary(reducer, k))
            try_column(&dominance, k);
    arena_free(&arena);
}
