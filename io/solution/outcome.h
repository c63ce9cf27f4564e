/* The outcome of a run, in the terms of the model's file. It holds no pointer, so it can pass between
 * processes. */
#ifndef CQP_IO_SOLUTION_OUTCOME_H
#define CQP_IO_SOLUTION_OUTCOME_H

#include "core/model/solution.h"

enum {
    METHOD_NAME_SIZE = 48,
    OUTCOME_MESSAGE_SIZE = 1024,
};

typedef struct {
    Status status;
    bool relaxed;          /* as the model's */
    double objective;      /* in the model's own sense; NaN where there is none */
    Residuals relative;    /* NaN where there are none */
    double backward_error; /* likewise */
    double bound;          /* of a search, in the model's sense; NaN if there was none */
    long iterations, nodes;
    double read_seconds, solve_seconds;
    double conflict_seconds; /* NaN unless a conflict was sought */
    int rows, columns;
    long nonzeros;                      /* of A */
    char method[METHOD_NAME_SIZE];      /* that found the answer, else the one asked for */
    char message[OUTCOME_MESSAGE_SIZE]; /* may be empty, and may quote any bytes */
} Outcome;

#endif
