/* For tests that go through cqp.h. These end the test if a call fails. */
#ifndef CQP_TESTS_SUPPORT_LIBRARY_H
#define CQP_TESTS_SUPPORT_LIBRARY_H

#include "tests/support/solving.h"

#include <cqp.h>

/* It points into the problem. */
cqp_problem library_view(const Problem *problem);

/* A new solver that holds the problem. `notes` may be NULL, and else receives its log. */
cqp_solver *library_load(const Problem *problem, Notes *notes);

const cqp_result *library_solve(cqp_solver *solver);

/* Ends the test unless the oracle finds the result optimal for the problem, which minimises. */
void library_expect_optimal(const Problem *problem, const cqp_result *result);

/* A QP on a cube of side^3 columns, whose Hessian is its Laplacian. From a side of 18, METIS orders it. */
Problem cube_problem(int side);

#endif
