/* The triangular solves of a supernodal factor. Where that pays, the tree is cut into two halves and a top.
 * The cut depends on the pattern alone, so the result does not depend on whether a second thread takes a
 * half. */
#ifndef CQP_LINALG_LDL_SWEEPS_H
#define CQP_LINALG_LDL_SWEEPS_H

#include "linalg/ldl/panels.h"
#include "linalg/system/team.h"

enum {
    SWEEP_HALVES = 2
};

typedef struct {
    PanelRun *runs;
    int run_count;
    double *x; /* [n] by pivot order */
    double *work;
} SweepPart;

typedef struct {
    const Panels *panels;
    const Index *order;
    const double *l, *d;
    SweepPart half[SWEEP_HALVES], top; /* the top works on the arrays of the first half */
    const double *b;                   /* of the solve under way */
} Sweeps;

/* The caller sets the first four fields. Takes what it keeps from the arena. */
Error sweeps_plan(Sweeps *sweeps, Index n, Arena *arena);

/* Replaces b by the solution. `team` is NULL, or has two members started. */
void sweeps_solve(Sweeps *sweeps, Team *team, double *b);

#endif
