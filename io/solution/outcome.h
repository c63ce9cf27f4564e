/* The outcome of a run, in the terms of the model's file. It holds no pointer, so it can pass between
 * processes. */
#ifndef CQP_IO_SOLUTION_OUTCOME_H
#define CQP_IO_SOLUTION_OUTCOME_H

#include "core/model/solution.h"

#include <math.h>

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
    long nodes;            /* of that; else -1 */
    long iterations;
    double read_seconds, solve_seconds;
    double conflict_seconds; /* NaN unless a conflict was sought */
    int rows, columns;
    long nonzeros;                      /* of A */
    char method[METHOD_NAME_SIZE];      /* that found the answer, else the one asked for */
    char message[OUTCOME_MESSAGE_SIZE]; /* may be empty, and may quote any bytes */
} Outcome;

/* How far the bound is from the objective, as a fraction of that; NaN without both. */
static inline double outcome_search_gap(const Outcome *outcome)
{
    double gap = fabs(outcome->objective - outcome->bound);
    return gap == 0.0 ? 0.0 : isfinite(gap / outcome->objective) ? gap / fabs(outcome->objective) : NAN;
}

/* How far a value lies outside what an objective and its bound, which may be NaN, leave for the optimum. */
static inline double distance_from_optimum(double value, double objective, double bound)
{
    return fabs(value - clamp(value, fmin(objective, bound), fmax(objective, bound)));
}

#endif
