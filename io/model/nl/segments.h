/* The segments that follow the header of a .nl file. */
#ifndef CQP_IO_MODEL_NL_SEGMENTS_H
#define CQP_IO_MODEL_NL_SEGMENTS_H

#include "io/model/nl/expression.h"

/* A row, or the objective: the sum of an expression and a linear part. */
typedef struct {
    NlValue parts[2];
    bool has_part[2];
    long line; /* of the expression; 0 in binary */
} NlFunction;

typedef struct {
    double lo, up;
} NlSides;

typedef struct {
    int column;
    double value;
} NlSuffixEntry;

typedef struct {
    NlSuffixEntry *entries;
    size_t count, room;
} NlSuffix;

/* All that the segments hold. {0} may be freed. */
typedef struct {
    NlExpressions expressions;
    NlFunction *functions; /* the rows, and then the objective */
    NlSides *row_sides, *column_sides;
    bool maximize;
    NlSuffix set_numbers, set_weights; /* "sosno" and "ref" */
} NlSegments;

/* Reads the segments after a header with one objective at most. Refuses a file that lacks what the header
 * announces. */
Error nl_read_segments(NlScanner *scanner, const NlHeader *header, NlSegments *segments);
void nl_segments_free(NlSegments *segments);

#endif
