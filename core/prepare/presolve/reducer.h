/* The problem while presolve changes it, and the changes that all rules share. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_REDUCER_H
#define CQP_CORE_PREPARE_PRESOLVE_REDUCER_H

#include "core/prepare/presolve/record.h"
#include "core/prepare/presolve/tuning.h"
#include "linalg/system/deadline.h"

#include <math.h>

/* A value of zero marks an entry that is gone. An entry may move to another column, never to another row. */
typedef struct {
    Index row, col;
    double value;
} Entry;

/* A row has the entries start .. end - 1, and may grow up to `limit`. */
typedef struct {
    Nonzero start, end, limit;
} Span;

typedef struct {
    Index *item, count;
    bool *listed;
} Queue;

typedef struct {
    const Problem *problem;
    Presolve *record;
    Index m, n;
    Entry *entries; /* by rows; a row that outgrows its span moves behind the others */
    Nonzero entry_count, entry_room;
    Span *span;                     /* [m] */
    Nonzero *first, *next;          /* the entries of each column, as a list that ends with -1 */
    Index *row_length, *col_length; /* -1 once the row or column is gone */
    Index *coupled;                 /* [n] entries of Q off the diagonal, among the columns that remain */
    double *diagonal;               /* [n] of Q */
    bool *integer;                  /* [n] the caller's; NULL for a continuous problem */
    Range *rows, *cols;
    double *c, constant;
    double ordinary_cost;       /* see reducer_may_move_cost */
    double *magnitude;          /* [m] the largest term that was moved into the sides */
    Queue row_queue, col_queue; /* what has changed since the rules last looked */
    int removed;                /* rows and columns */
    long work;                  /* entries visited */
    bool failed;                /* memory ran out */
    bool changed;
    bool infeasible;          /* for whole numbers; no rule runs after that */
    const Deadline *deadline; /* a sweep may end early at it */
    Arena arena;
} Reducer;

/* Free reducer->arena, also after an error. */
Error reducer_init(Reducer *reducer, const Problem *problem, Presolve *record);

/* The problem that remains, and the record's lists of it. */
Error reducer_result(Reducer *reducer, Problem *reduced);

#define FOR_ROW(entry, reducer, i)                                                                           \
    for (Entry * (entry) = (reducer)->entries + (reducer)->span[i].start;                                    \
         (entry) < (reducer)->entries + (reducer)->span[i].end; (entry)++)                                   \
        if ((entry)->value != 0.0)

#define FOR_COLUMN(entry, reducer, j)                                                                        \
    for (Entry * (entry) = reducer_live(reducer, &(reducer)->first[j]); (entry);                             \
         (entry) = reducer_live(reducer, &(reducer)->next[(entry) - (reducer)->entries]))

/* The first entry from this link on that is not gone, or NULL. Unlinks the others. */
static inline Entry *reducer_live(const Reducer *reducer, Nonzero *link)
{
    while (*link >= 0 && reducer->entries[*link].value == 0.0)
        *link = reducer->next[*link];
    return *link >= 0 ? &reducer->entries[*link] : NULL;
}

static inline void queue_add(Queue *queue, Index k)
{
    queue->item[queue->count] = k; /* there is a spare place */
    queue->count += !queue->listed[k];
    queue->listed[k] = true;
}

static inline bool reducer_is_linear(const Reducer *reducer, Index j)
{
    return reducer->coupled[j] == 0 && reducer->diagonal[j] == 0.0;
}

static inline bool reducer_is_integer(const Reducer *reducer, Index j)
{
    return reducer->integer && reducer->integer[j];
}

/* The whole numbers of a range that is known to within the tolerance, if column j is integer. Else the range.
 */
Range reducer_round_inward(const Reducer *reducer, Index j, Range range, double tolerance);

/* Whether the entry's column is continuous, or whole wherever its row is at a side. */
bool reducer_may_solve_for(const Reducer *reducer, const Entry *pivot);

/* The values of factor times v, for v in the range. The ends are picked by index, which needs no branch. */
static inline Range range_times(Range range, double factor)
{
    double ends[] = {range.lo * factor, range.up * factor};
    return (Range){ends[!(factor > 0.0)], ends[factor > 0.0]};
}

static inline Range range_over(Range range, double divisor)
{
    double ends[] = {range.lo / divisor, range.up / divisor};
    return (Range){ends[!(divisor > 0.0)], ends[divisor > 0.0]};
}

/* How far a side of row i may be off by rounding. */
double reducer_rounding(const Reducer *reducer, Index i, double side);
double reducer_sides_rounding(const Reducer *reducer, Index i); /* either of its own */

/* Whether the cost of an entry's column can move to the other columns of its row, and leave their costs their
 * digits. */
bool reducer_may_move_cost(const Reducer *reducer, const Entry *pivot);

/* Narrows *range to `within`, and notes which sides moved. Sides that meet to within `slack`
 * become equal, but a range that is no wider than `slack` stays as it is. False, with nothing changed, if
 * they would cross by more. */
bool range_narrow(Range *range, Range within, double slack, Inherited *inherited);

/* Records a step. Terms that are added later belong to it. */
void reducer_record(Reducer *reducer, Step step);
void reducer_add_term(Reducer *reducer, Index index, double value);

Entry *reducer_find_entry(Reducer *reducer, Index i, Index j); /* or NULL */
void reducer_drop_entry(Reducer *reducer, Entry *entry);

/* Adds a value to an entry, and drops it if they cancel. */
void reducer_add_to_entry(Reducer *reducer, Entry *entry, double added);

/* Makes a slot of a row, which no list of a remaining column holds, an entry of column j. */
void reducer_link_entry(Reducer *reducer, Nonzero at, Entry entry);

/* Lets row i take so many more entries at the end of its span. Its entries may move. False if room is short.
 */
bool reducer_widen_row(Reducer *reducer, Index i, int more);

void reducer_drop_row(Reducer *reducer, Index i);
void reducer_drop_column(Reducer *reducer, Index j);            /* once it has no entries */
void reducer_shift_row(Reducer *reducer, Index i, double term); /* moves a constant term into the sides */
void reducer_touch_column(Reducer *reducer, Index j);           /* after a change of its bounds */
void reducer_fix(Reducer *reducer, Index j, double value);

#endif
