/* One reading of an MPS file: what its lines have said so far, and what there is to say about them. Nothing
 * is reported until the reading is chosen, since the other format may yet succeed. */
#ifndef CQP_IO_MODEL_MPS_DRAFT_H
#define CQP_IO_MODEL_MPS_DRAFT_H

#include "io/model/builder.h"
#include "io/model/mps/fields.h"
#include "io/model/mps_read.h"

enum {
    DRAFT_TEXT_SIZE = 960,
};

#define MPS_RELAX_ADVICE "--relax-integrality solves the continuous relaxation"

/* Rows that are no constraints. */
enum {
    ROW_OBJECTIVE = -1,
    ROW_LEFT_OUT = -2
};

typedef enum {
    WARN_FREE_ROW,
    WARN_REPEATED_COEFFICIENT,
    WARN_REPEATED_SIDE,
    WARN_RANGE_ON_FREE_ROW,
    WARN_OTHER_SET,
    WARN_LATE_COLUMN,
    WARN_REPEATED_BOUND,
    WARN_NEGATIVE_UPPER,
    WARN_REPEATED_QUADRATIC,
    WARN_MIRROR_ENTRY,
    WARN_RELAXED,
    WARN_AFTER_END,
    WARN_SENSE,
    WARN_ODD_SPACE,
    WARN_KINDS,
} WarningKind;

enum {
    WARNINGS_PER_KIND = 5
};

typedef struct {
    long line;
    char *text;
} Remark;

typedef struct {
    char type; /* 'E', 'L' or 'G' */

    bool has_rhs, has_range;
    int last_column; /* the last with an entry in this row, plus one */
    double rhs, range;
} DraftRow;

typedef struct {

    bool marked, semicontinuous, has_cost, has_bound_line;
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
    const MpsOptions *options;
    Builder builder; /* holds the model; the rest is what only MPS needs */
    Model model;     /* once it is finished */
    Names *free_rows;
    int objective; /* in free_rows, or -1 */
    bool has_constant, inside_marker, full_square;

    int current_column;
    DraftSets rhs_sets, range_sets, bound_sets;

    DraftRow *rows;
    DraftColumn *columns;

    DraftSquare *squares;
    int square_count;
    size_t row_room, column_room, square_room;

    const Line *line;     /* being read; NULL once the file has ended */
    long line_number;     /* that a message names */
    long lines_read;      /* the end of the file counts as one more */
    bool has_inner_space; /* as io/stream/spaces.h means it */
    Remark warnings[WARN_KINDS * WARNINGS_PER_KIND];
    int warning_count;
    long kind_count[WARN_KINDS];
    bool warning_lost; /* for want of memory */
    long error_line;
    char error[DRAFT_TEXT_SIZE];
} Draft;

Error draft_init(Draft *draft, const MpsOptions *options);
void draft_free(Draft *draft);

/* Records why the reading fails, and returns ERROR_INPUT. */
Error draft_refuse(Draft *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));
void draft_warn(Draft *draft, WarningKind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Turns the builder's ERROR_TOO_LARGE into a refusal. `what` is a plural, such as "rows". */
Error draft_limit(Draft *draft, Error error, const char *what, int limit);

/* Records the first reason why the model is no continuous LP or QP. */
Error draft_unsupported(Draft *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Reports the error if there is one, else the warnings. */
void draft_report(const Draft *draft, const Diagnostics *diagnostics);

/* A constraint's number, ROW_OBJECTIVE or ROW_LEFT_OUT. */
Error draft_find_row(Draft *draft, Field name, int *row);

Error draft_add_column(Draft *draft, Field name, int *column);

/* For BOUNDS and the quadratic sections: a new name makes a column, with a warning. */
Error draft_find_column(Draft *draft, Field name, int *column);

/* A coefficient must be finite. A side of 1e20 or more is infinite. */
Error draft_number(Draft *draft, Field field, double *value);
Error draft_coefficient(Draft *draft, Field field, double *value);
Error draft_side(Draft *draft, Field field, double *value);

#endif
