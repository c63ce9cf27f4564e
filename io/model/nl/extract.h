/* What ASL finds in a .nl file. The reply is an NlOutline, and then NlNumbers to its end. */
#ifndef CQP_IO_MODEL_NL_EXTRACT_H
#define CQP_IO_MODEL_NL_EXTRACT_H

#include "io/model/nl/child.h"

typedef enum {
    NL_NO_OBSTACLE,
    NL_LOGICAL_ROWS,
    NL_COMPLEMENTARITY,
    NL_FUNCTIONS,
    NL_NONLINEAR_OBJECTIVE,
    NL_NONLINEAR_ROW,
} NlObstacle;

typedef struct {
    double constant;
    int rows, columns, objectives;
    int integers; /* how many of the columns */
    bool maximize, has_sets;
    NlObstacle obstacle; /* with one, there are no numbers */
    int nonlinear_row;
} NlOutline;

typedef enum {
    NL_COLUMN_LO,
    NL_COLUMN_UP,
    NL_ROW_LO,
    NL_ROW_UP,
    NL_COST,
    NL_ENTRY,
    NL_QUADRATIC, /* of one triangle */
} NlPart;

typedef struct {
    NlPart part;
    int i, j; /* 0 where it has none */
    double value;
} NlNumber;

/* It takes no context. */
NlTask nl_extract;

#endif
