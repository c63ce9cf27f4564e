#include "io/model/lp/keywords.h"

#include "io/stream/spaces.h"
#include "io/stream/text.h"

#include <string.h>

/* A phrase is listed before a keyword that is its first word, so that the longest matches. */
static const Keyword KEYWORDS[] = {
    {"minimize", SECTION_MINIMIZE, NULL},
    {"minimise", SECTION_MINIMIZE, NULL},
    {"minimum", SECTION_MINIMIZE, NULL},
    {"min", SECTION_MINIMIZE, NULL},
    {"maximize", SECTION_MAXIMIZE, NULL},
    {"maximise", SECTION_MAXIMIZE, NULL},
    {"maximum", SECTION_MAXIMIZE, NULL},
    {"max", SECTION_MAXIMIZE, NULL},
    {"subject to", SECTION_ROWS, NULL},
    {"such that", SECTION_ROWS, NULL},
    {"s.t.", SECTION_ROWS, NULL},
    {"s.t", SECTION_ROWS, NULL},
    {"st.", SECTION_ROWS, NULL},
    {"st", SECTION_ROWS, NULL},
    {"lazy constraints", SECTION_ROWS, NULL},
    {"delayed rows", SECTION_ROWS, NULL},
    {"model cuts", SECTION_FOREIGN, "cuts of an integer model"},
    {"partial integers", SECTION_FOREIGN, "partial integers"},
    {"partial integer", SECTION_FOREIGN, "partial integers"},
    {"p.i.", SECTION_FOREIGN, "partial integers"},
    {"scenario", SECTION_SCENARIOS, "several scenarios"},
    {"user cuts", SECTION_FOREIGN, "cuts of an integer model"},
    {"general constraints", SECTION_FOREIGN, "general constraints"},
    {"general constraint", SECTION_FOREIGN, "general constraints"},
    {"gencons", SECTION_FOREIGN, "general constraints"},
    {"pwlobj", SECTION_FOREIGN, "a piecewise-linear objective"},
    {"pwl", SECTION_FOREIGN, "piecewise-linear constraints"},
    {"bounds", SECTION_BOUNDS, NULL},
    {"bound", SECTION_BOUNDS, NULL},
    {"generals", SECTION_INTEGER, NULL},
    {"general", SECTION_INTEGER, NULL},
    {"gen", SECTION_INTEGER, NULL},
    {"integers", SECTION_INTEGER, NULL},
    {"integer", SECTION_INTEGER, NULL},
    {"int", SECTION_INTEGER, NULL},
    {"binaries", SECTION_BINARY, NULL},
    {"binary", SECTION_BINARY, NULL},
    {"bin", SECTION_BINARY, NULL},
    {"semi-continuous", SECTION_SEMICONTINUOUS, NULL},
    {"semicontinuous", SECTION_SEMICONTINUOUS, NULL},
    {"semi continuous", SECTION_SEMICONTINUOUS, NULL},
    {"s.c.", SECTION_SEMICONTINUOUS, NULL},
    {"semi integers", SECTION_SEMI_INTEGER, NULL},
    {"semi integer", SECTION_SEMI_INTEGER, NULL},
    {"s.i.", SECTION_SEMI_INTEGER, NULL},
    {"semis", SECTION_SEMICONTINUOUS, NULL},
    {"semi", SECTION_SEMICONTINUOUS, NULL},
    {"sos", SECTION_SOS, NULL},
    {"end", SECTION_END, NULL},
};

/* The length of the phrase at the start of the text, or 0. A blank in it matches any run of blanks. */
static size_t match(const char *text, const char *phrase)
{
    size_t at = 0;
    for (; *phrase; phrase++)
        if (*phrase == ' ' && text_is_blank(text[at]))
            at += strspn(text + at, " \t");
        else if (text_lower(text[at++]) != *phrase)
            return 0;
    return !text[at] || strchr(" \t:\\+-[", text[at]) || spaces_length(text, at) > 0 ? at : 0;
}

const Keyword *keyword_at(const char *text, size_t *length)
{
    char first = text_lower(text[0]);
    for (size_t k = 0; k < sizeof KEYWORDS / sizeof *KEYWORDS; k++)
        if (KEYWORDS[k].phrase[0] == first && (*length = match(text, KEYWORDS[k].phrase)) > 0)
            return &KEYWORDS[k];
    return NULL;
}
