/* QUADOBJ, QMATRIX and QSECTION: the square matrix Q of the objective. */
#include "io/model/mps/sections.h"
#include "linalg/system/arena.h"
#include "linalg/system/growth.h"

#include <limits.h>
#include <math.h>

static Error add_square(Draft *draft, int j, Field other, Field number)
{
    DraftSquare square = {.j = j, .line = draft->remarks->line_number};
    Error error = draft_coefficient(draft, number, &square.value);
    if (!error)
        error = draft_find_column(draft, other, &square.i);
    if (error)
        return error;
    if (draft->square_count >= BUILDER_MAX_ENTRIES)
        return remarks_limit(draft->remarks, ERROR_TOO_LARGE, "quadratic entries", BUILDER_MAX_ENTRIES);
    if (!GROW(draft->squares, draft->square_room, draft->square_count + 1UL))
        return ERROR_MEMORY;
    draft->squares[draft->square_count++] = square;
    return ERROR_NONE;
}

Error mps_square_line(Draft *draft, const Fields *fields)
{
    if (fields->count != 3 && fields->count != 5)
        return remarks_refuse(draft->remarks, "a quadratic entry needs two columns and a value");
    int j = draft->square_count > 0 ? draft->squares[draft->square_count - 1].j : -1;
    Field name = fields->field[0];
    Error error = ERROR_NONE;
    if (j < 0 || (name.length > 0 && !names_match(draft->builder.model.columns, j, name.text, name.length)))
        error = draft_find_column(draft, name, &j);
    for (int k = 1; !error && k < fields->count; k += 2)
        error = add_square(draft, j, fields->field[k], fields->field[k + 1]);
    return error;
}

/* The entries of Q as the file lists them, by columns and by rows, in the order of the file. */
typedef struct {
    int *column_start, *by_column, *row_start, *by_row;
    double *listed, *mirrored;    /* [n] the present column, and the present row */
    int *listed_at, *mirrored_at; /* [n] the last entry that added to each, plus one */
} Gathering;

static void bucket(const Draft *draft, int n, bool by_row, int *start, int *order)
{
    for (int k = 0; k < draft->square_count; k++)
        start[(by_row ? draft->squares[k].i : draft->squares[k].j) + 2]++;
    for (int j = 2; j <= n; j++)
        start[j] += start[j - 1];
    for (int k = 0; k < draft->square_count; k++)
        order[start[(by_row ? draft->squares[k].i : draft->squares[k].j) + 1]++] = k;
}

/* Settles Q(i, j) from what was listed there and across the diagonal, and clears both. */
static Error settle(Draft *draft, const Gathering *g, int i, int j, double *value)
{
    int listed = g->listed_at[i], mirrored = g->mirrored_at[i];
    const char *a = names_get(draft->builder.model.columns, i),
               *b = names_get(draft->builder.model.columns, j);
    bool both = listed && mirrored && i != j, differ = g->listed[i] != g->mirrored[i];
    *value = listed ? g->listed[i] : g->mirrored[i];
    g->listed[i] = g->mirrored[i] = 0.0;
    g->listed_at[i] = g->mirrored_at[i] = 0;
    if (!listed && !mirrored)
        return ERROR_NONE;
    draft->remarks->line_number = draft->squares[(listed > mirrored ? listed : mirrored) - 1].line;
    if (!isfinite(*value))
        return remarks_refuse(draft->remarks,
                              "the quadratic entries of '%.300s' and '%.300s' add up to infinity", a, b);
    if (differ && draft->full_square)
        return remarks_refuse(draft->remarks,
                              "QMATRIX is not symmetric in '%.300s' and '%.300s': it lists both triangles", a,
                              b);
    if (differ && both)
        return remarks_refuse(
            draft->remarks, "both triangles have an entry for '%.300s' and '%.300s', and they differ", a, b);
    if (both && i < j && !draft->full_square)
        remarks_warn(draft->remarks, WARN_MIRROR_ENTRY,
                     "both triangles have the entry for '%.300s' and '%.300s'; it counts once", a, b);
    return ERROR_NONE;
}

static Error gather_column(Draft *draft, const Gathering *g, int j)
{
    for (int p = g->column_start[j]; p < g->column_start[j + 1]; p++) {
        const DraftSquare *square = &draft->squares[g->by_column[p]];
        if (g->listed_at[square->i]) {
            draft->remarks->line_number = square->line;
            remarks_warn(draft->remarks, WARN_REPEATED_QUADRATIC,
                         "repeated quadratic entry for '%.300s' and '%.300s'; the values are added",
                         names_get(draft->builder.model.columns, j),
                         names_get(draft->builder.model.columns, square->i));
        }
        g->listed[square->i] += square->value;
        g->listed_at[square->i] = g->by_column[p] + 1;
    }
    for (int p = g->row_start[j]; p < g->row_start[j + 1]; p++) {
        const DraftSquare *square = &draft->squares[g->by_row[p]];
        g->mirrored[square->j] += square->value;
        g->mirrored_at[square->j] = g->by_row[p] + 1;
    }
    int listed = g->column_start[j + 1] - g->column_start[j];
    for (int k = 0; k < listed + g->row_start[j + 1] - g->row_start[j]; k++) {
        int i = k < listed ? draft->squares[g->by_column[g->column_start[j] + k]].i
                           : draft->squares[g->by_row[g->row_start[j] + k - listed]].j;
        double value;
        Error error = settle(draft, g, i, j, &value);
        if (!error && i <= j)
            error = builder_add_quadratic(&draft->builder, i, j, value);
        if (error)
            return error;
    }
    return ERROR_NONE;
}

Error mps_build_square(Draft *draft)
{
    int n = names_count(draft->builder.model.columns);
    if (draft->square_count == 0)
        return ERROR_NONE;
    Arena arena = {0};
    Gathering g = {
        .column_start = arena_ints(&arena, n + 2L),
        .by_column = arena_ints(&arena, draft->square_count),
        .row_start = arena_ints(&arena, n + 2L),
        .by_row = arena_ints(&arena, draft->square_count),
        .listed = arena_doubles(&arena, n),
        .mirrored = arena_doubles(&arena, n),
        .listed_at = arena_ints(&arena, n),
        .mirrored_at = arena_ints(&arena, n),
    };

    Error error = arena.failed ? ERROR_MEMORY : ERROR_NONE;
    if (!error) {
        bucket(draft, n, false, g.column_start, g.by_column);
        bucket(draft, n, true, g.row_start, g.by_row);
    }
    for (int j = 0; !error && j < n; j++)
        error = gather_column(draft, &g, j);
    arena_free(&arena);

    return error;
}
