/* The solve of a discrete problem: the search proposes, and each point is solved again and verified here. */
#ifndef CQP_CORE_DRIVER_INTEGER_H
#define CQP_CORE_DRIVER_INTEGER_H

#include "core/driver/solve.h"
#include "core/model/discrete.h"
#include "core/search/search.h"

/* As `solve`; the request's basis and cache are not used. The witness is for tests, and may be NULL. */
void solve_discrete(const SolveRequest *request, const Discrete *discrete, Witness *witness,
                    Solution *solution);

#endif
