/* Probing (Savelsbergh, 1994): sets each binary both ways, and keeps what follows. */
#ifndef CQP_CORE_SEARCH_DOMAIN_PROBING_H
#define CQP_CORE_SEARCH_DOMAIN_PROBING_H

#include "core/search/domain/implications.h"
#include "linalg/system/deadline.h"

/* x[column] = constant + slope x[binary] */
typedef struct {
    Index column, binary;
    double constant, slope;
} Equivalence;

/* Beside the bounds, which go to the domain. The caller frees `equivalences`. */
typedef struct {
    Equivalence *equivalences;
    Index equivalence_count;
    size_t room;
    Index lifted; /* coefficients */
    int *turns;   /* [n] the caller's: how often each column has been probed */
} Probed;

/* The domain is at depth 0, and has only the problem's rows. `rows` is A': where a binary makes a row slack,
 * its coefficient there and the problem's side are tightened. */
Error probe_binaries(Domain *domain, Problem *problem, Sparse *rows, double budget, const Deadline *deadline,
                     Implications *implications, Probed *probed);

#endif
