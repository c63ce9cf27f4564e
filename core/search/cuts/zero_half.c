/* {0, 1/2}-cuts (Caprara and Fischetti, 1996), by elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).
 * Half a sum of integer rows gives a violated cut if its side is odd, and its slacks and odd terms are worth
 * less than 1. */
#include "core/search/cuts/separator.h"

#include "linalg/whole.h"

/* Each row has a bit for each column that is between its bounds, and then one for each row that it sums. */
typedef struct {
    Separator *separator;
    Index rows, columns, column_words, words;
    Index *place;  /* [n] among the columns, or -1 */
    Ranked *inner; /* the columns, the farthest from a bound first */
    Index *origin; /* the LP's row for each */
    uint64_t *bits;
    bool *odd;
    double *slack;
} Parities;

static uint64_t *bits_of(const Parities *parities, Index row)
{
    return parities->bits + (size_t)row * parities->words;
}

static bool is_odd(double whole)
{
    return whole != 2.0 * nearest_whole(0.5 * whole);
}

static double nearer_bound(const Variable *variable)
{
    return variable->value - variable->end[0].bound <= -variable->value - variable->end[1].bound
               ? variable->end[0].bound
               : -variable->end[1].bound;
}

static void add_row(Parities *parities, Index i)
{
    const Variable *variables = parities->separator->variables, *own = &variables[parities->separator->n + i];
    Row row = parities->separator->lp->rows[i];
    uint64_t *bits = bits_of(parities, parities->rows), any = 0;
    bool odd = is_odd(nearer_bound(own));
    for (Index at = 0; at < row.count; at++) {
        Index j = row.index[at], place = parities->place[j];
        if (!is_odd(row.value[at]))
            continue;
        odd ^= is_odd(nearer_bound(&variables[j]));
        if (place >= 0)
            any = bits[place / 64] |= UINT64_C(1) << place % 64;
    }
    parities->separator->work += 6.0 * row.count;
    if (!any && !odd)
        return;
    bits[parities->column_words + parities->rows / 64] |= UINT64_C(1) << parities->rows % 64;
    parities->odd[parities->rows] = odd;
    parities->slack[parities->rows] = variable_distance(own);
    parities->origin[parities->rows++] = i;
}

static bool is_promising(const Parities *parities, Index row)
{
    const uint64_t *bits = bits_of(parities, row);
    double worth = parities->slack[row];
    for (Index word = 0; word < parities->column_words && worth < CUTS.max_half_worth; word++)
        for (uint64_t left = bits[word]; left; left &= left - 1)
            worth -= parities->inner[64 * word + __builtin_ctzll(left)].key;
    return parities->odd[row] && worth < CUTS.max_half_worth;
}

static void separate_row(const Parities *parities, Index row)
{
    const uint64_t *bits = bits_of(parities, row) + parities->column_words;
    separator_clear_sum(parities->separator);
    for (Index word = 0; word < parities->words - parities->column_words; word++)
        for (uint64_t left = bits[word]; left; left &= left - 1) {
            Index i = parities->origin[64 * word + __builtin_ctzll(left)];
            const End *end = parities->separator->variables[parities->separator->n + i].end;
            separator_add_row(parities->separator, i, end[0].distance < end[1].distance ? -0.5 : 0.5);
        }
    if (!separate_sum(parities->separator, 1.0))
        separate_sum(parities->separator, -1.0);
}

/* The pivot is the tight row with the fewest parts. It takes the column's worth as slack, and so is used
 * once. */
static void eliminate(Parities *parities, Index column, Index *parts)
{
    Index word = column / 64, pivot = -1;
    uint64_t bit = UINT64_C(1) << column % 64;
    for (Index row = 0; row < parities->rows; row++)
        if (bits_of(parities, row)[word] & bit && parities->slack[row] <= CUTS.zero &&
            (pivot < 0 || parts[row] < parts[pivot]))
            pivot = row;
    parities->separator->work += 4.0 * parities->rows;
    for (Index row = 0; pivot >= 0 && row < parities->rows; row++) {
        uint64_t *bits = bits_of(parities, row);
        if (row == pivot || !(bits[word] & bit))
            continue;
        for (Index at = 0; at < parities->words; at++)
            bits[at] ^= bits_of(parities, pivot)[at];
        parities->odd[row] ^= parities->odd[pivot];
        parts[row] += parts[row] < parities->rows ? parts[pivot] + 1 : 0;
        parities->separator->work += 10.0 + parities->words;
    }
    if (pivot >= 0) {
        bits_of(parities, pivot)[word] ^= bit;
        parities->slack[pivot] = -parities->inner[column].key;
    }
}

void separate_zero_half(Separator *separator, double budget)
{
    Arena *arena = &separator->arena;
    Index n = separator->n, most = separator->m < CUTS.max_parity_rows ? separator->m : CUTS.max_parity_rows;
    Parities parities = {separator,
                         .place = arena_unset(arena, n, sizeof(Index)),
                         .inner = arena_unset(arena, n, sizeof(Ranked)),
                         .origin = arena_ints(arena, most),
                         .odd = arena_array(arena, most, sizeof(bool)),
                         .slack = arena_doubles(arena, most)};
    for (Index j = 0; !arena->failed && j < n; j++) {
        const Variable *variable = &separator->variables[j];
        double distance = fabs(variable->value - nearer_bound(variable));
        parities.place[j] = -1;
        if (variable->integer && distance > CUTS.zero)
            parities.inner[parities.columns++] = (Ranked){-distance, j};
    }
    ranked_sort(parities.columns, parities.inner);
    parities.column_words = (parities.columns + 63) / 64;
    parities.words = parities.column_words + (most + 63) / 64;
    parities.bits = arena_array(arena, (size_t)most * parities.words, sizeof(uint64_t));
    Index *parts = arena_ints(arena, most);
    if (arena->failed)
        return;
    for (Index place = 0; place < parities.columns; place++)
        parities.place[parities.inner[place].item] = place;
    for (Index i = 0; i < separator->m && parities.rows < most; i++)
        if (separator->variables[n + i].integer &&
            variable_distance(&separator->variables[n + i]) < CUTS.max_half_worth)
            add_row(&parities, i);
    double end = separator->work + budget;
    for (Index column = 0; column < parities.columns && separator->work < end; column++)
        eliminate(&parities, column, parts);
    Ranked *order = arena_unset(arena, parities.rows, sizeof *order);
    Index count = 0;
    for (Index row = 0; order && row < parities.rows; row++)
        if (is_promising(&parities, row))
            order[count++] = (Ranked){parities.slack[row] + (double)parts[row] / parities.rows, row};
    ranked_sort(count, order);
    end = separator->work + budget;
    for (Index at = 0; at < count && at < CUTS.max_tableau_rows && separator->work < end; at++)
        separate_row(&parities, order[at].item);
}
