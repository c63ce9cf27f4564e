/* The lines of a text file: plain or compressed, with any line ends. After a byte order mark, UTF-16 is
 * converted to UTF-8. */
#ifndef CQP_IO_STREAM_LINES_H
#define CQP_IO_STREAM_LINES_H

#include "io/stream/diagnostics.h"
#include "io/stream/source.h"

#include <stddef.h>

enum {
    LINES_MAX_LENGTH = 16 << 20, /* bytes; a longer line is refused before it can fill the memory */
    LINES_PADDING = 64,          /* bytes that may be read from the NUL that ends a line's text */
};

typedef struct Lines Lines;

typedef struct {
    char *text; /* without its end, NUL-terminated, with no other NUL; NULL after the last line */
    size_t length;
    long number;   /* from 1 */
    bool ended;    /* false for a last line that has no line end */
    bool is_ascii; /* known to be */
} Line;

/* `path` may be "-" for standard input. ERROR_INPUT is explained to the diagnostics, here and in
 * lines_next. `deadline` may be NULL. On failure *lines is NULL. */
Error lines_open(const char *path, const Diagnostics *diagnostics, const Deadline *deadline, Lines **lines);

/* See source_unpack_beside. */
Error lines_unpack_beside(Lines *lines, Team *team, TeamJob reader);

/* Reads the next line. Its text may be changed, and is valid until the next call. */
Error lines_next(Lines *lines, Line *line);

/* Makes the next call of lines_next give this line, which was its last, once more. */
void lines_put_back(Lines *lines, const Line *line);

/* Sets the longest line, in place of LINES_MAX_LENGTH. */
void lines_set_limit(Lines *lines, size_t length);

/* Takes binary data that follows some lines. *bytes is valid until the next call, and NULL if fewer are left.
 */
Error lines_take_bytes(Lines *lines, size_t count, const unsigned char **bytes);

/* Starts again from the first line. */
Error lines_rewind(Lines *lines);

/* Looks ahead for a better explanation when a reader gives up on a line, and fails with it as lines_next
 * would. Damage to a compressed file garbles its lines before the checksum tells, and binary data may have a
 * line end before its first NUL. No line may be read afterwards. */
Error lines_check_rest(Lines *lines);

void lines_close(Lines *lines); /* accepts NULL */

#endif
