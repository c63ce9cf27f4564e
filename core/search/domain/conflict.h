/* Conflict analysis (Achterberg, 2007): finds the few bounds that make a node fail, and adds the clause that
 * forbids them. Each function returns the length of the clause, which it leaves in domain->learnt; or 0. */
#ifndef CQP_CORE_SEARCH_DOMAIN_CONFLICT_H
#define CQP_CORE_SEARCH_DOMAIN_CONFLICT_H

#include "core/search/domain/domain.h"

/* After domain_propagate has failed. */
Index conflict_learn(Domain *domain);

/* From a valid inequality with the coefficients slope[n], whose side the present bounds exceed by so much. */
Index conflict_learn_from(Domain *domain, const double *slope, double excess);

#endif
