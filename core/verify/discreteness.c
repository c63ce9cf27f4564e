#include "core/verify/discreteness.h"

Test verify_discreteness(const Problem *restricted, const Problem *problem, const Discrete *discrete,
                         const double *x, double tolerance)
{
    Test test = {TEST_DISCRETENESS, 0.0, tolerance, tolerance, -1};
    for (Index j = 0; j < problem->n; j++) {
        bool is_decided =
            restricted->col_lo[j] >= restricted->col_up[j] &&
            (restricted->col_lo[j] != problem->col_lo[j] || restricted->col_up[j] != problem->col_up[j]);
        double error = discrete_type(discrete, j) & COLUMN_INTEGER ? fabs(x[j] - rint(x[j])) : 0.0;
        if (is_decided)
            error = larger(larger(restricted->col_lo[j] - x[j], x[j] - restricted->col_up[j]), error);
        if (!(error <= test.value))
            test = (Test){TEST_DISCRETENESS, error, tolerance, tolerance, j};
    }
    return test;
}
