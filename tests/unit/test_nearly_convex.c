/* Which objectives pass for convex, and when their solutions are proved global. */
#include "core/curvature/global.h"
#include "core/prepare/convexity.h"
#include "linalg/random.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/support/verifying.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <string.h>

START_TEST(convexity_is_decided_on_the_scaled_matrix)
{
    static const struct {
        double q[9];
        Convexity expected;
    } cases[] = {
        {{1, 1, 1, 1, 1, 1, 1, 1, 1}, CONVEX},
        {{1, 1.00001, 0, 1.00001, 1, 0, 0, 0, 0}, NEARLY_CONVEX},
        {{1, 1 + 1e-11, 0, 1 + 1e-11, 1, 0, 0, 0, 0}, NEARLY_CONVEX},
        {{1, 0, 0, 0, -1e-19, 0, 0, 0, 1}, NEARLY_CONVEX},
        {{1, 3, 0, 3, 1, 0, 0, 0, 1e8}, NOT_CONVEX},
        {{0, 1e-9, 0, 1e-9, 1, 0, 0, 0, 1}, NEARLY_CONVEX},
        {{0, 1e-5, 0, 1e-5, 1, 0, 0, 0, 1}, NOT_CONVEX},
        {{1, 0, 0, 0, -1e-12, 0, 0, 0, 1}, NOT_CONVEX},
    };
    Problem problem = problem_from_dense(&(DenseProblem){.n = 3, .q = cases[_i].q});
    Convexity convexity;
    ck_assert(!convexity_test(&problem, (Resources){0}, &convexity));
    ck_assert_int_eq(convexity, cases[_i].expected);
    problem_free(&problem);
}
END_TEST

/* Q has the eigenvalue -1e-6 along (1, -1), and the point is zero. x0 is free, and x1 >= 0. */
static const struct {
    double a[2], row_lo, row_up, up, y, z, room;
    bool holds;
} PROOFS[] = {
    {{0, 0}, -INFINITY, INFINITY, 1, 0, 0, 0, false},
    /* The multiplier of x1 pays for the curvature, but only over a short range. */
    {{0, 0}, -INFINITY, INFINITY, 1e2, 0, 1e-3, 0, true},
    {{0, 0}, -INFINITY, INFINITY, 1e4, 0, 1e-3, 0, false},
    {{0, 0}, -INFINITY, INFINITY, INFINITY, 0, 1e-3, 0, false},
    /* A row may imply that range, or have the multiplier. */
    {{0, 2}, -INFINITY, 2e2, INFINITY, 0, 1e-3, 0, true},
    {{0, 2}, 0, INFINITY, 1e2, 5e-4, 0, 0, true},
    {{0, 2}, 0, INFINITY, 1e4, 5e-4, 0, 0, false},
    /* An equality that stops the direction, and one that does not. */
    {{1, -1}, 0, 0, INFINITY, 0, 0, 0, true},
    {{1, 1}, 0, 0, INFINITY, 0, 0, 0, false},
    /* A gain within the room in the objective, and a column that is fixed. */
    {{0, 0}, -INFINITY, INFINITY, 0.1, 0, 0, 1e-7, true},
    {{0, 0}, -INFINITY, INFINITY, 1, 0, 0, 1e-7, false},
    {{0, 0}, -INFINITY, INFINITY, 0, 0, 0, 0, true},
};

START_TEST(a_proof_needs_something_to_pay_for_the_curvature)
{
    Problem problem = problem_from_dense(&(DenseProblem){.m = 1,
                                                         .n = 2,
                                                         .q = (double[]){1, 1 + 1e-6, 1 + 1e-6, 1},
                                                         .a = PROOFS[_i].a,
                                                         .row_lo = &PROOFS[_i].row_lo,
                                                         .row_up = &PROOFS[_i].row_up,
                                                         .col_lo = (double[]){-INFINITY, 0},
                                                         .col_up = (double[]){INFINITY, PROOFS[_i].up}});
    Point point = point_of(&problem, (double[]){0, 0, PROOFS[_i].y, 0, PROOFS[_i].z});
    bool holds;
    ck_assert(!global_test(&problem, &point, PROOFS[_i].room, (Resources){0}, &holds));
    ck_assert_int_eq(holds, PROOFS[_i].holds);
    problem_free(&problem);
}
END_TEST

/* With Q indefinite, the minimum over a box of two columns lies on an edge. */
static double least_on_box(double coupling, const double *c, const double *lo, const double *up)
{
    double least = INFINITY;
    for (int edge = 0; edge < 4; edge++) {
        int j = edge / 2, k = 1 - j;
        long double x = edge % 2 ? up[j] : lo[j], y = clamp((double)(-c[k] - coupling * x), lo[k], up[k]);
        least = smaller((double)(c[j] * x + c[k] * y + (x * x + y * y) / 2 + coupling * x * y), least);
    }
    return least;
}

START_TEST(optimal_is_global_and_all_else_is_called_local)
{
    int counts[STATUS_COUNT] = {0};
    for (int seed = 0; seed < 300; seed++) {
        Random random = {(uint64_t)seed};
        double size = pow(10.0, random_between(&random, 1.0, 4.0)),
               excess = pow(10.0, random_between(&random, -8.0, -4.5));
        double c[2], lo[2], up[2];
        for (int j = 0; j < 2; j++) {
            c[j] = random_between(&random, -9.0, 9.0) * excess * size;
            lo[j] = -size * random_between(&random, 1.0, 9.0);
            up[j] = size * random_between(&random, 1.0, 9.0);
        }
        Problem problem = problem_from_dense(&(DenseProblem){
            .n = 2, .q = (double[]){1, 1 + excess, 1 + excess, 1}, .c = c, .col_lo = lo, .col_up = up});
        Settings settings = settings_default();
        Solution solution;
        solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
        double least = least_on_box(1 + excess, c, lo, up);
        counts[solution.status]++;
        ck_assert_msg(solution.status != STATUS_OPTIMAL ||
                          solution.measures.objective <= least + 1e-6 * (1.0 + fabs(least)),
                      "seed %d", seed);
        ck_assert(solution.status != STATUS_LOCAL_OPTIMAL || strstr(solution.message, "local solution"));
        solution_free(&solution);
        problem_free(&problem);
    }
    ck_assert(counts[STATUS_OPTIMAL] > 0 && counts[STATUS_LOCAL_OPTIMAL] > 0);
    ck_assert_int_eq(counts[STATUS_OPTIMAL] + counts[STATUS_LOCAL_OPTIMAL] + counts[STATUS_UNSUPPORTED], 300);
}
END_TEST

DEFINE_SUITE(nearly_convex)
{
    tcase_add_loop_test(tests, convexity_is_decided_on_the_scaled_matrix, 0, 8);
    tcase_add_loop_test(tests, a_proof_needs_something_to_pay_for_the_curvature, 0,
                        sizeof PROOFS / sizeof *PROOFS);
    tcase_add_test(tests, optimal_is_global_and_all_else_is_called_local);
}
