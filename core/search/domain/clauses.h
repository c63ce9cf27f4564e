/* Clauses of bounds: gates, and what conflicts have taught. */
#ifndef CQP_CORE_SEARCH_DOMAIN_CLAUSES_H
#define CQP_CORE_SEARCH_DOMAIN_CLAUSES_H

#include "core/search/domain/domain.h"

/* Its first two bounds should be those that failed last. With one bound, it waits for depth 0. */
void clauses_add(Domain *domain, Index count, const Bound *bounds);

/* Whether clauses_tidy is due. That must run at depth 0: it applies the clauses of one bound, and deletes
 * those that have not served for long. */
bool clauses_need_tidying(const Domain *domain);
void clauses_tidy(Domain *domain, double all_work); /* that of its whole worker so far */

/* For domain.c. */
void clauses_propagate(Domain *domain, Index s);
void clauses_check_new(Domain *domain);
void clauses_free(Domain *domain);

#endif
