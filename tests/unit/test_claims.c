/* The tests behind optimal, infeasible and unbounded, on points written out by hand. */
#include "core/prepare/convexity.h"
#include "core/verify/certificate.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <math.h>

START_TEST(measures_follow_their_definition)
{
    /* min x0^2 + x1 with x0 + x1 >= 2 and x1 >= 0, at a point that is off in every way. */
    Problem problem = problem_from_dense(&(DenseProblem){.m = 1,
                                                         .n = 2,
                                                         .q = (double[]){2, 0, 0, 0},
                                                         .c = (double[]){0, 1},
                                                         .a = (double[]){1, 1},
                                                         .row_lo = (double[]){2},
                                                         .col_lo = (double[]){-INFINITY, 0}});
    double all[] = {1.0, 0.5, 0.5, 7.0, 0.25}; /* z0 points at no side, and counts as zero */
    Arena arena = {0};
    Evaluator evaluator = evaluator_new(&problem, &arena);
    Measures measures = optimality_measure(&evaluator, &(Point){1, 2, all, all + 2, all + 3});
    ck_assert(measures.objective == 1.5 && measures.worst_primal == 2 && measures.worst_dual == 0);
    ck_assert(measures.absolute.primal == 0.5 && measures.absolute.dual == 1.5 &&
              measures.absolute.gap == 1.5);
    ck_assert(measures.relative.primal == 0.2 && measures.relative.dual == 0.5 &&
              measures.relative.gap == 0.6);
    all[0] = NAN;
    measures = optimality_measure(&evaluator, &(Point){1, 2, all, all + 2, all + 3});
    ck_assert(residuals_largest(&measures.relative) == INFINITY);
    arena_free(&arena);
    problem_free(&problem);
}
END_TEST

START_TEST(cancelling_terms_of_the_gap_are_seen)
{
    Problem problem =
        problem_from_dense(&(DenseProblem){.n = 2, .c = (double[]){1, 1}, .col_lo = (double[]){0, 0}});
    double all[] = {1e-3, -1e-3, 1.0, 1.0};
    Arena arena = {0};
    Evaluator evaluator = evaluator_new(&problem, &arena);
    Measures measures = optimality_measure(&evaluator, &(Point){0, 2, all, all + 2, all + 2});
    ck_assert(measures.absolute.gap == 0.0 && measures.objective_error == 1e-3);
    arena_free(&arena);
    problem_free(&problem);
}
END_TEST

START_TEST(only_true_rays_pass)
{
    /* x0 + x1 <= 1 with x >= 1, and a free x2 of cost -1. */
    Problem problem = problem_from_dense(&(DenseProblem){.m = 1,
                                                         .n = 3,
                                                         .c = (double[]){0, 0, -1},
                                                         .a = (double[]){1, 1, 0},
                                                         .row_up = (double[]){1},
                                                         .col_lo = (double[]){1, 1, -INFINITY}});
    Arena arena = {0};
    Evaluator evaluator = evaluator_new(&problem, &arena);
    ck_assert(certificate_farkas_error(&evaluator, (double[]){-1}, (double[]){1, 1, 0}).error == 0.0);
    ck_assert(certificate_farkas_error(&evaluator, (double[]){-1}, (double[]){1, 1.01, 0}).worst == 1);
    ck_assert(certificate_farkas_error(&evaluator, (double[]){1}, (double[]){-1, -1, 0}).error == INFINITY);
    ck_assert(certificate_descent_error(&evaluator, (double[]){0, 0, 1}).error == 0.0);
    ck_assert(certificate_descent_error(&evaluator, (double[]){0.1, 0, 1}).error >= 0.1);
    ck_assert(certificate_descent_error(&evaluator, (double[]){0, 0, -1}).error == INFINITY);
    arena_free(&arena);
    problem_free(&problem);
}
END_TEST

START_TEST(convexity_is_decided_on_the_scaled_matrix)
{
    static const struct {
        double q[9];
        Convexity expected;
    } cases[] = {
        {{1, 1, 1, 1, 1, 1, 1, 1, 1}, CONVEX},
        {{1, 1.00001, 0, 1.00001, 1, 0, 0, 0, 0}, CONVEX_WITH_ALLOWANCE},
        {{1, 3, 0, 3, 1, 0, 0, 0, 1e8}, NOT_CONVEX},
        {{0, 1e-9, 0, 1e-9, 1, 0, 0, 0, 1}, NOT_CONVEX},
        {{1, 0, 0, 0, -1e-12, 0, 0, 0, 1}, NOT_CONVEX},
    };
    Problem problem = problem_from_dense(&(DenseProblem){.n = 3, .q = cases[_i].q});
    Convexity convexity;
    ck_assert(!convexity_test(&problem, (Resources){0}, &convexity));
    ck_assert_int_eq(convexity, cases[_i].expected);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(claims)
{
    tcase_add_test(tests, measures_follow_their_definition);
    tcase_add_test(tests, cancelling_terms_of_the_gap_are_seen);
    tcase_add_test(tests, only_true_rays_pass);
    tcase_add_loop_test(tests, convexity_is_decided_on_the_scaled_matrix, 0, 5);
}
