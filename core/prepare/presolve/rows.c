#include "core/prepare/presolve/rules.h"

static void singleton_row(Reducer *reducer, Index i)
{
    Range sides = reducer->rows[i];
    FOR_ROW (entry, reducer, i) {
        SingletonRow step = {.row = i, .col = entry->col, .entry = entry->value};
        double slack = reducer_sides_rounding(reducer, i) / fabs(step.entry);
        Range bounds = reducer_round_inward(reducer, step.col, range_over(sides, step.entry), slack);
        if (!range_narrow(&reducer->cols[step.col], bounds, slack, &step.inherited))
            return;
        reducer_drop_row(reducer, i);
        if (step.inherited.lo || step.inherited.up) {
            reducer_record(reducer, (Step){STEP_SINGLETON_ROW, .singleton_row = step});
            reducer_touch_column(reducer, step.col);
        }
    }
}

/* `sign` is +1 if the row reaches its lower side only with every term at its largest, -1 for the reverse. */
static void forcing_row(Reducer *reducer, Index i, double sign)
{
    Presolve *record = reducer->record;
    size_t first = record->term_count;
    reducer_record(reducer, (Step){STEP_FORCING_ROW, .forcing_row = {i, sign}});
    FOR_ROW (entry, reducer, i)
        reducer_add_term(reducer, entry->col, entry->value);
    reducer_drop_row(reducer, i);
    for (size_t k = first, end = record->term_count; k < end; k++) {
        Term term = record->terms[k];
        Range bounds = reducer->cols[term.index];
        reducer_fix(reducer, term.index, sign * term.value > 0.0 ? bounds.up : bounds.lo);
    }
}

/* Compares the sides with the range that the bounds leave to the row. */
static void bounded_row(Reducer *reducer, Index i)
{
    Range range = {0.0, 0.0}, size = {0.0, 0.0};
    Range *sides = &reducer->rows[i];
    FOR_ROW (entry, reducer, i) {
        Range term = range_times(reducer->cols[entry->col], entry->value);
        range = (Range){range.lo + term.lo, range.up + term.up};
        size = (Range){size.lo + fabs(term.lo), size.up + fabs(term.up)};
        reducer->work++;
        if (range.lo == -INFINITY && range.up == INFINITY)
            break;
    }
    double lo_slack =
        reducer_rounding(reducer, i, range.lo) + (isfinite(size.lo) ? PRESOLVE.sum_rounding * size.lo : 0.0);
    double up_slack =
        reducer_rounding(reducer, i, range.up) + (isfinite(size.up) ? PRESOLVE.sum_rounding * size.up : 0.0);
    bool lo_holds = range.lo >= sides->lo - lo_slack, up_holds = range.up <= sides->up + up_slack;
    if (lo_holds && up_holds) {
        reducer_drop_row(reducer, i);
    } else if (fabs(range.up - sides->lo) <= up_slack) {
        forcing_row(reducer, i, 1.0);
    } else if (fabs(range.lo - sides->up) <= lo_slack) {
        forcing_row(reducer, i, -1.0);
    } else if ((lo_holds && sides->lo > -INFINITY) || (up_holds && sides->up < INFINITY)) {
        if (sides->lo == sides->up)
            return;
        *sides = lo_holds ? (Range){-INFINITY, sides->up} : (Range){sides->lo, INFINITY};
        reducer->changed = true;
        FOR_ROW (entry, reducer, i)
            queue_add(&reducer->col_queue, entry->col);
    }
}

void reduce_row(Reducer *reducer, Index i)
{
    if (reducer->row_length[i] == 1)
        singleton_row(reducer, i);
    else if (reducer->row_length[i] >= 0)
        bounded_row(reducer, i);
    if (reducer->integer && reducer->row_length[i] >= 0)
        reduce_integer_row(reducer, i);
    if (reducer->row_length[i] == 2 && reducer->rows[i].lo == reducer->rows[i].up)
        reduce_doubleton(reducer, i);
}
