/* The lines of a text file, however it was saved: plain or gzip, with any line ends, with a byte order
 * mark, or as UTF-16, which arrives as UTF-8. */
#ifndef CQP_IO_LINES_H
#define CQP_IO_LINES_H

#include "io/diagnostics.h"
#include "linalg/deadline.h"
#include "linalg/error.h"

#include <stddef.h>

typedef struct Lines Lines;

typedef struct {
    char *text; /* without its end, NUL-terminated, with no other NUL; NULL after the last line */
    size_t length;
    long number; /* from 1 */
    bool ended;  /* false for a last line that has no line end */
} Line;

/* `path` may be "-" for standard input. ERROR_INPUT is explained to the diagnostics, here and in
 * lines_next. `deadline` may be NULL. On failure *lines is NULL. */
Error lines_open(const char *path, const Diagnostics *diagnostics, const Deadline *deadline, Lines **lines);

/* The text may be changed, and is valid until the next call. */
Error lines_next(Lines *lines, Line *line);

void lines_close(Lines *lines); /* accepts NULL */

#endif
