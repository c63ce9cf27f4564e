/* Finds the header of a table, below any title rows, and the columns that a reader wants in it. */
#ifndef CQP_IO_TABLE_HEADER_H
#define CQP_IO_TABLE_HEADER_H

#include "io/table/rows.h"
#include "io/table/table.h"

/* Reads up to the header, and fixes the separator. Leaves header->above unset. */
Error header_find(Rows *rows, const TableReader *reader, TableHeader *header);

void header_free(TableHeader *header);

#endif
