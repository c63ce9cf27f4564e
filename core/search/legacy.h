/* What a search has learnt of its problem, and hands on to a restart. */
#ifndef CQP_CORE_SEARCH_LEGACY_H
#define CQP_CORE_SEARCH_LEGACY_H

#include "core/prepare/presolve.h"
#include "core/search/relax/cut.h"

/* Of the branchings that have raised one signed column. */
typedef struct {
    double gain, gains; /* the sum of the objective's rises per unit, and their count */
    double tries, cutoffs, inferences;
} History;

/* {0} may be freed. */
typedef struct {
    History *history;   /* [2n] */
    int *probes;        /* [n] how often each column has been probed */
    double *guide;      /* [n] the best solution, as far as the problem still holds it; or NULL */
    double *witness;    /* [n], or NULL */
    signed char *basis; /* for the columns, the rows and the cuts; or NULL */
    Cuts cuts;
} Legacy;

/* Call legacy_free also after an error. */
Error legacy_init(Legacy *legacy, Index n);
void legacy_free(Legacy *legacy);

/* Carries all through presolve. */
Error legacy_reduce(Legacy *legacy, const Presolve *presolve, const Problem *original,
                    const Problem *reduced);

#endif
