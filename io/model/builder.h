/* Gathers a model piece by piece, in any order. It knows no file format: every reader ends here. */
#ifndef CQP_IO_MODEL_BUILDER_H
#define CQP_IO_MODEL_BUILDER_H

#include "io/model/model.h"

enum {
    BUILDER_MAX_NAMES = 500000000,    /* rows, and columns: 2n + m must fit an Index */
    BUILDER_MAX_ENTRIES = 1000000000, /* of A, and of one triangle of Q */
};

typedef struct {
    double lo, up;
    bool conditional; /* it has an indicator */
} BuilderRow;

typedef struct {
    double cost, lo, up;
    unsigned char type; /* see discrete.h */
} BuilderColumn;

typedef struct {
    Index *row, *col;
    double *value;
    Nonzero count;
    size_t room;
    bool unsorted; /* they are not by columns, with ascending rows */
} BuilderEntries;

/* A reader sets `constant`, the fields of rows and columns, and the strings and sets of `model` itself. All
 * is as the source states it, whether that minimises or maximises. {0} may be freed. */
typedef struct {
    Model model; /* its names grow; its problem is made by builder_finish */
    double constant;
    BuilderRow *rows;
    BuilderColumn *columns;
    size_t row_room, column_room;
    BuilderEntries a, q;
} Builder;

Error builder_init(Builder *builder);
void builder_free(Builder *builder);

/* Names a model that has no name yet. Tabs and special spaces become blanks, and those at the ends go. */
Error builder_set_name(Builder *builder, const char *name, size_t length);

/* The next four give ERROR_TOO_LARGE beyond the limits above. */

/* Appends a free row, or a column with the bounds 0 and infinity. The name must be new. */
Error builder_add_row(Builder *builder, const char *name, size_t length);
Error builder_add_column(Builder *builder, const char *name, size_t length);

/* A(i, j) += value. */
Error builder_add_entry(Builder *builder, Index i, Index j, double value);

/* Q(i, j) += value, and the same for Q(j, i) if that is another entry. */
Error builder_add_quadratic(Builder *builder, Index i, Index j, double value);

/* Moves Q so far, with its repeated entries added, to *q. The caller frees that, also after an error. */
Error builder_take_quadratic(Builder *builder, Sparse *q);

/* Takes the continuous relaxation, which has no conditional rows. Sets model.relaxed if that is a change. */
Error builder_relax(Builder *builder);

/* Moves the whole model to *model. `sense` is +1 to minimise, and -1 to maximise. */
Error builder_finish(Builder *builder, double sense, Model *model);

#endif
