/* The words that open the sections of a file in LP format. */
#ifndef CQP_IO_MODEL_LP_KEYWORDS_H
#define CQP_IO_MODEL_LP_KEYWORDS_H

#include <stddef.h>

typedef enum {
    SECTION_MINIMIZE,
    SECTION_MAXIMIZE,
    SECTION_ROWS,
    SECTION_BOUNDS,
    SECTION_INTEGER, /* from here on, no number or sign can follow the keyword */
    SECTION_BINARY,
    SECTION_SEMICONTINUOUS,
    SECTION_SEMI_INTEGER,
    SECTION_SOS,
    SECTION_FOREIGN,
    SECTION_SCENARIOS, /* they have sections of their own, and last to End */
    SECTION_END,
} Section;

typedef struct {
    const char *phrase;
    Section section;
    const char *what; /* the unsupported feature, for messages */
} Keyword;

/* The keyword with which the text begins, in any case, and its length there; or NULL. */
const Keyword *keyword_at(const char *text, size_t *length);

#endif
