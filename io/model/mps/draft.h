/* One reading of an MPS file: what its lines have said so far, and what there is to say about them. */
#ifndef CQP_IO_MODEL_MPS_DRAFT_H
#define CQP_IO_MODEL_MPS_DRAFT_H

#include "io/model/builder.h"
#include "io/model/mps/fields.h"
#include "io/model/remarks.h"

/* Rows that are no constraints. */
enum {
    ROW_OBJECTIVE = -1,
    ROW_LEFT_OUT = -2
};

typedef struct {
    char type; /* 'E', 'L' or 'G' */
    bool has_rhs, has_range;
    int last_column; /* the last with an entry in this row, plus one */
    double rhs, range;
} DraftRow;

typedef struct {
    bool marked, has_cost, has_bound_line;
    bool lo_stated, lo_has_value, up_has_value;
    long up_line;
} DraftColumn;

typedef struct {
    int i, j;
    long line;
    double value;
} DraftSquare;

/* The named sets of RHS, RANGES or BOUNDS, of which the first counts. */
typedef struct {
    Names *names;
    int current;
} DraftSets;

typedef struct {
    Remarks *remarks;
    Builder builder; /* holds the model; the rest is what only MPS needs */
    Names *free_rows, *set_names;
    int objective; /* in free_rows, or -1 */
    bool has_constant, inside_marker, inside_set, full_square;

    int current_column;
    DraftSets rhs_sets, range_sets, bound_sets;

    DraftRow *rows;
    DraftColumn *columns;

    DraftSquare *squares;
    int square_count;
    size_t row_room, column_room, square_room;

} Draft;

void draft_free(Draft *draft);

/* Sets *row to the number of a constraint, ROW_OBJECTIVE or ROW_LEFT_OUT. */
Error draft_find_row(Draft *draft, Field name, int *row);

Error draft_add_column(Draft *draft, Field name, int *column);

/* Finds a column for BOUNDS or a quadratic section. A new name makes one, with a warning. */
Error draft_find_column(Draft *draft, Field name, int *column);

/* A coefficient must be finite. A side of 1e20 or more is infinite. */
Error draft_number(Draft *draft, Field field, double *value);
Error draft_coefficient(Draft *draft, Field field, double *value);
Error draft_side(Draft *draft, Field field, double *value);

#endif
