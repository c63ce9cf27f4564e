/* Bases and vertices by their definitions, in dense arithmetic that shares no code with the solver. */
#ifndef CQP_TESTS_SUPPORT_VERTICES_H
#define CQP_TESTS_SUPPORT_VERTICES_H

#include "core/model/basis.h"
#include "core/model/solution.h"

/* The largest violation of a bound or of a sign by the basic solution of these statuses; INFINITY if they are
 * no basis. */
double basis_error(const Problem *problem, const signed char *basis);

/* Ends the test unless the solution has an optimal basis, and is exactly complementary to it. */
void expect_vertex(const Problem *problem, const Solution *solution);

#endif
