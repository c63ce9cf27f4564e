/* Spaces that pasted text brings along and that no eye tells from a blank: the no-break space, in UTF-8 or
 * Windows-1252, and Unicode's other spaces, those of zero width included. */
#ifndef CQP_IO_STREAM_SPACES_H
#define CQP_IO_STREAM_SPACES_H

#include "io/stream/lines.h"

#include <stdint.h>

typedef struct {
    uint32_t replaced; /* the code of the first space that became a blank, or 0 */
    bool inner;        /* some stood inside a word, with no blank, tab or end of the line beside it */
} OddSpaces;

/* Turns such spaces into blanks, in place; those inside a word only if `inner_too`. */
OddSpaces spaces_to_blanks(Line *line, bool inner_too);

/* The length of such a space at text[at], or 0. */
int spaces_length(const char *text, size_t at);

/* The length of the blanks, tabs and such spaces with which the text begins. */
size_t spaces_start(const char *text);

/* The length of text[length] without blanks, tabs and such spaces at its end. */
size_t spaces_end(const char *text, size_t length);

/* Cuts blanks, tabs and such spaces from both ends, in place. */
char *spaces_trim(char *text);

#endif
