/* The rows of a table as cells: separated by tabs, commas, semicolons or bars, and perhaps in quotes. */
#ifndef CQP_IO_TABLE_ROWS_H
#define CQP_IO_TABLE_ROWS_H

#include "io/stream/lines.h"

typedef struct {
    Lines *lines;
    const Diagnostics *diagnostics;
    char separator; /* 0 takes each row's likeliest */

    /* The present row. Its cells may be changed. */
    char **cell;
    int count;
    char split_at; /* its separator */
    long line;     /* its first */
    bool ended;    /* by a line end */

    char *text; /* the cells, each followed by a NUL */
    size_t used, text_room, cell_room;
} Rows;

/* The next row that is not blank. Leaves no cells at the end of the file. */
Error rows_next(Rows *rows);

/* Makes one line the present row. A quote that it leaves open ends with it. */
Error rows_split(Rows *rows, const Line *line);

void rows_free(Rows *rows);

#endif
