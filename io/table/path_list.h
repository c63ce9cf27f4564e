/* A list of paths, one to a line, as people and spreadsheets write it. */
#ifndef CQP_IO_TABLE_PATH_LIST_H
#define CQP_IO_TABLE_PATH_LIST_H

#include "io/stream/diagnostics.h"
#include "linalg/error.h"

typedef Error PathTaker(void *context, const char *path);

/* A relative path is taken from the working folder if it is there, and else from that of the list.
 * ERROR_INPUT is explained to the diagnostics, unless it comes from `take`. */
Error path_list_read(const char *list, const Diagnostics *diagnostics, PathTaker *take, void *context);

#endif
