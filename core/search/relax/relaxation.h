/* What the tree asks of a continuous relaxation, whatever its kind. */
#ifndef CQP_CORE_SEARCH_RELAX_RELAXATION_H
#define CQP_CORE_SEARCH_RELAX_RELAXATION_H

#include "core/model/solution.h"
#include "core/search/domain/domain.h"

typedef struct Relaxation Relaxation;

/* A slot holds a state to return to. Slots are a stack: a return to one voids those above it. A kind
 * without a state lacks the four functions for that. */
typedef struct {
    /* Solves for the domain's bounds. ENDING_INFEASIBLE and ENDING_CUTOFF are proved, and ENDING_STALLED says
     * that nothing could be. */
    Ending (*solve)(Relaxation *relaxation, const Domain *domain, Limits limits);
    /* The same for strong branching, between `mark` and `rewind`. Unless it ends in one of those two, only
     * `objective` is set, as an estimate; and x if it has converged. */
    Ending (*probe)(Relaxation *relaxation, const Domain *domain, Limits limits);
    bool (*mark)(Relaxation *relaxation, Index slot, bool probes); /* false if there is no room */
    void (*rewind)(Relaxation *relaxation, Index slot);
    /* A start for any later solve, of start_size bytes: from a slot, or for -1 the present one. */
    void (*save)(Relaxation *relaxation, Index slot, unsigned char *start);
    void (*load)(Relaxation *relaxation, const unsigned char *start);
    /* Another in the same state, or NULL. */
    Relaxation *(*clone)(Relaxation *relaxation, const Domain *domain);
    void (*free)(Relaxation *relaxation);
} RelaxationKind;

struct Relaxation {
    const RelaxationKind *kind;
    size_t start_size;

    /* Of the last solve. */
    double *x; /* [n] */
    double objective;
    double bound; /* safe; if it is infeasible, a positive amount by which it is */
    /* With `has_slope`, the proof of the bound: it rises by |slope[j]| for each unit that column j moves from
     * its lower bound, or if that is negative, from its upper. */
    double *slope;
    bool has_slope;

    long iterations; /* of all solves, like the work */
    double work;
    Error error; /* the first */
};

static inline bool relaxation_mark(Relaxation *relaxation, Index slot, bool probes)
{
    return relaxation->kind->mark && relaxation->kind->mark(relaxation, slot, probes);
}

/* The solver of continuous problems, whose claims are verified. Any thread may call it. */
typedef struct {
    void (*solve)(void *context, const Problem *problem, bool is_root, Solution *solution);
    void *context;
} ContinuousSolver;

/* Has it solve the problem within the domain, into the fields of any relaxation. For ENDING_UNBOUNDED, x is
 * feasible. */
Ending relaxation_solve_verified(Relaxation *relaxation, ContinuousSolver solver, const Problem *problem,
                                 const Domain *domain);

/* The relaxation that does so at each node; NULL if memory runs out. */
Relaxation *verified_new(const Problem *problem, ContinuousSolver solver);

#endif
