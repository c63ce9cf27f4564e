#include "core/prepare/presolve/rules.h"

#include "linalg/whole.h"

#include <stdint.h>
#include <string.h>

enum {
    SLOTS = 4, /* of the hash table, for each row or column */
    AHEAD = 16 /* slots that are fetched before their turn */
};

/* A fingerprint of each row or column that is the same for its multiples: the sum of its entries with
 * random weights, over one of them. */
typedef struct {
    double key, lead;
} Fingerprint;

typedef struct {
    int *slots; /* one more than the last row or column with each hash, or 0 */
    int bits;
    double *scattered; /* zero between uses */
} Search;

static double weight(Index index)
{
    uint32_t mixed = (uint32_t)index * 0x9e3779b1U;
    mixed = (mixed ^ mixed >> 15) * 0x85ebca6bU;
    return 1.0 + (double)(int32_t)(mixed >> 1) * 0x1p-31;
}

/* prints[n + m] starts as zeros. Merging rows leaves those of the columns good enough. */
static void take_fingerprints(const Reducer *reducer, Fingerprint *prints)
{
    for (Index i = 0; i < reducer->m; i++) {
        if (reducer->row_length[i] <= 0)
            continue;
        double own = weight(i), sum = 0.0;
        const Entry *lead = NULL; /* entries that moved leave a row out of order */
        FOR_ROW (entry, reducer, i) {
            sum += weight(entry->col) * entry->value;
            lead = !lead || entry->col < lead->col ? entry : lead;
            prints[entry->col] = (Fingerprint){prints[entry->col].key + own * entry->value, entry->value};
        }
        prints[reducer->n + i] = (Fingerprint){sum, lead ? lead->value : 0.0};
    }
    for (Index k = 0; k < reducer->n + reducer->m; k++)
        prints[k].key /= prints[k].lead;
}

static size_t slot_of(const Search *search, double key)
{
    uint64_t bits;
    memcpy(&bits, &key, sizeof bits);
    return ((bits + 0x2345) >> 16) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - search->bits);
}

/* An earlier row or column with the same fingerprint as k, or -1 after entering k. */
static int find_twin(const Search *search, const Fingerprint *prints, Index k)
{
    double own = prints[k].key;
    for (size_t slot = slot_of(search, own);; slot = (slot + 1) & ((1UL << search->bits) - 1)) {
        Index other = search->slots[slot] - 1;
        if (other < 0)
            search->slots[slot] = k + 1;
        if (other < 0 || fabs(prints[other].key - own) <= PRESOLVE.fingerprint_rounding * fabs(own))
            return other;
    }
}

static bool in_proportion(double value, double other, double ratio)
{
    return fabs(value - ratio * other) <= PRESOLVE.rounding * fabs(value);
}

static bool rows_match(Reducer *reducer, double *scattered, Index i, Index k, double ratio)
{
    bool match = reducer->row_length[i] == reducer->row_length[k];
    FOR_ROW (entry, reducer, k)
        scattered[entry->col] = entry->value;
    FOR_ROW (entry, reducer, i)
        match = match && in_proportion(entry->value, scattered[entry->col], ratio);
    FOR_ROW (entry, reducer, k)
        scattered[entry->col] = 0.0;
    return match;
}

static bool columns_match(Reducer *reducer, double *scattered, Index j, Index k, double ratio)
{
    bool match = reducer->col_length[j] == reducer->col_length[k];
    FOR_COLUMN (entry, reducer, k)
        scattered[entry->row] = entry->value;
    FOR_COLUMN (entry, reducer, j)
        match = match && in_proportion(entry->value, scattered[entry->row], ratio);
    FOR_COLUMN (entry, reducer, k)
        scattered[entry->row] = 0.0;
    return match;
}

static void merge_rows(Reducer *reducer, Index i, Index k, double ratio)
{
    ParallelRow step = {.row = i, .kept_row = k, .ratio = ratio};
    double slack = reducer_sides_rounding(reducer, i) / fabs(ratio);
    if (!range_narrow(&reducer->rows[k], range_over(reducer->rows[i], ratio), slack, &step.inherited))
        return;
    reducer_record(reducer, (Step){STEP_PARALLEL_ROW, .parallel_row = step});
    reducer_drop_row(reducer, i);
    queue_add(&reducer->row_queue, k);
}

/* Column j is `ratio` times column k. If it costs more for the same effect, and k can take over without
 * limit, it goes to a bound. */
static bool fix_if_dominated(Reducer *reducer, Index j, Index k, double ratio)
{
    if (reducer_is_integer(reducer, k) && !(reducer_is_integer(reducer, j) && is_whole(ratio)))
        return false;
    double excess = reducer->c[j] - ratio * reducer->c[k];
    double bound = excess > 0.0 ? reducer->cols[j].lo : reducer->cols[j].up;
    if (!isfinite(bound) || isfinite(excess * ratio > 0.0 ? reducer->cols[k].up : reducer->cols[k].lo))
        return false;
    reducer_fix(reducer, j, bound);
    return true;
}

static void merge_columns(Reducer *reducer, Index j, Index k, double ratio)
{
    if (!in_proportion(reducer->c[j], reducer->c[k], ratio)) {
        if (!fix_if_dominated(reducer, j, k, ratio))
            fix_if_dominated(reducer, k, j, 1.0 / ratio);
        return;
    }
    if (reducer_is_integer(reducer, j) != reducer_is_integer(reducer, k) ||
        (reducer_is_integer(reducer, j) && fabs(ratio) != 1.0))
        return;
    Range own = reducer->cols[k], added = range_times(reducer->cols[j], ratio);
    ParallelColumn step = {
        .col = j, .kept_col = k, .ratio = ratio, .bounds = reducer->cols[j], .kept_bounds = own};
    reducer_record(reducer, (Step){STEP_PARALLEL_COLUMN, .parallel_column = step});
    reducer->cols[k] = (Range){own.lo + added.lo, own.up + added.up};
    FOR_COLUMN (entry, reducer, j)
        reducer_drop_entry(reducer, entry);
    reducer_drop_column(reducer, j);
    queue_add(&reducer->col_queue, k);
}

static void search_side(Reducer *reducer, Search *search, const Fingerprint *prints, bool rows)
{
    int count = rows ? reducer->m : reducer->n;
    const Index *length = rows ? reducer->row_length : reducer->col_length;
    for (search->bits = 1; 1L << search->bits < (long)SLOTS * count;)
        search->bits++;
    memset(search->slots, 0, sizeof(int) << search->bits);
    for (Index k = 0; k < count; k++) {
        if (k + AHEAD < count)
            __builtin_prefetch(search->slots + slot_of(search, prints[k + AHEAD].key));
        Index twin =
            length[k] > 0 && (rows || reducer_is_linear(reducer, k)) ? find_twin(search, prints, k) : -1;
        if (twin < 0)
            continue;
        double ratio = prints[k].lead / prints[twin].lead;
        if (fabs(ratio) > PRESOLVE.max_parallel_ratio || fabs(ratio) < 1.0 / PRESOLVE.max_parallel_ratio ||
            length[twin] <= 0)
            continue;
        if (rows && rows_match(reducer, search->scattered, k, twin, ratio))
            merge_rows(reducer, k, twin, ratio);
        else if (!rows && columns_match(reducer, search->scattered, k, twin, ratio))
            merge_columns(reducer, k, twin, ratio);
    }
}

void reduce_parallel(Reducer *reducer)
{
    size_t most = reducer->m > reducer->n ? reducer->m : reducer->n;
    Arena arena = {0};
    Fingerprint *prints = arena_array(&arena, (size_t)reducer->n + reducer->m, sizeof *prints);
    Search search = {arena_unset(&arena, 2 * most * SLOTS + 2, sizeof(int)), 0, arena_doubles(&arena, most)};
    reducer->failed |= arena.failed;
    if (!arena.failed) {
        take_fingerprints(reducer, prints);
        search_side(reducer, &search, prints + reducer->n, true);
        search_side(reducer, &search, prints, false);
    }
    arena_free(&arena);
}
