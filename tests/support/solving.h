/* Solves for tests, with the answer checked apart from the solver. */
#ifndef CQP_TESTS_SUPPORT_SOLVING_H
#define CQP_TESTS_SUPPORT_SOLVING_H

#include "core/driver/solve.h"

Settings settings_for(const char *method);

/* Ends the test unless the solve is optimal, or locally so, at this objective and within the measures.
 * The caller frees the solution. */
Solution expect_objective(const Problem *problem, const Settings *settings, const Point *start,
                          double objective);

/* The same where only the verdict matters. */
void expect_optimum(const Problem *problem, const Settings *settings, double objective);

/* Ends the test unless the solve has this status, infeasible or unbounded, with a ray that holds. */
void expect_certificate(const Problem *problem, const Settings *settings, Status status);

#endif
