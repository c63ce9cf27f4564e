/* Tables with a header line, as cqp writes them or as a spreadsheet saves them: separated by tabs, commas,
 * semicolons or bars, with quotes, in any letter case, with blank rows. */
#ifndef CQP_IO_TABLE_H
#define CQP_IO_TABLE_H

#include "io/lines.h"

#include <stdio.h>

enum {
    TABLE_MAX_COLUMNS = 32
};

typedef struct {
    const char
        *cell[TABLE_MAX_COLUMNS]; /* in the order asked for; "" if blank, NULL if there is no such column */
    long line;
    bool ended; /* false for a last row that has no line end */
    bool whole; /* it has as many cells as the header */
} TableRow;

typedef struct {
    const char *const *titles; /* of the columns to read */
    int count, required;       /* the first `required` must be there */
    void *context;
    Error (*take)(void *context, const TableRow *row);
} TableReader;

/* ERROR_INPUT is explained to the diagnostics. */
Error table_read(const char *path, const TableReader *reader, const Diagnostics *diagnostics);

/* Reads a cell as a number, with a point or a comma. A blank or missing one is NaN. */
bool table_number(const char *cell, double *value);

/* Writes text as a cell that reads back exactly, and that no spreadsheet takes for a formula. */
void table_write_text(FILE *stream, const char *text);

#endif
