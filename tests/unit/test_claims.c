/* The test behind `optimal`, on points written out by hand and on chains of large coefficients. */
#include "linalg/random.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/support/verifying.h"
#include "tests/unit/suites.h"

#include <math.h>

static Verdict verdict_at(const DenseProblem *dense, double constant, const double *all, double tol)
{
    Problem problem = problem_from_dense(dense);
    problem.constant = constant;
    Arena arena = {0};
    Verifier verifier = verifier_of(&problem, &arena);
    verifier.tolerances.relative = tol;
    Point point = point_in(&arena, problem.m, problem.n);
    vector_copy(2 * problem.n + problem.m, point.x, all);
    Verdict verdict = verify_first_order(&verifier, &point);
    arena_free(&arena);
    problem_free(&problem);
    return verdict;
}

START_TEST(measures_follow_their_definition)
{
    /* min x0^2 + x1 with x0 + x1 >= 2 and x1 >= 0, at a point that is off in every way. */
    DenseProblem dense = {.m = 1,
                          .n = 2,
                          .q = (double[]){2, 0, 0, 0},
                          .c = (double[]){0, 1},
                          .a = (double[]){1, 1},
                          .row_lo = (double[]){2},
                          .col_lo = (double[]){-INFINITY, 0}};
    double all[] = {1.0, 0.5, 0.5, 7.0, 0.25}; /* z0 points at no side, and counts as zero */
    Verdict verdict = verdict_at(&dense, 0.0, all, 1e-8);
    Measures measures = verdict.measures;
    ck_assert(measures.objective == 1.5 && verdict.tests[0].place == 2 && verdict.tests[2].place == 0);
    ck_assert(measures.absolute.primal == 0.5 && measures.absolute.dual == 1.5 &&
              measures.absolute.gap == 1.5);
    ck_assert(measures.relative.primal == 0.2 && measures.relative.dual == 0.5 &&
              measures.relative.gap == 0.6);
    all[0] = NAN;
    verdict = verdict_at(&dense, 0.0, all, 1e-8);
    ck_assert(verdict.accuracy == ACCURACY_NONE && residuals_largest(&verdict.measures.relative) == INFINITY);
}
END_TEST

/* min 100 x with 100 x >= 100, where x falls short by 2e: the row holds if its two numbers each move by e. */
START_TEST(the_backward_error_sets_the_accuracy_and_the_tolerance_scales_it)
{
    static const struct {
        double error, tol;
        Accuracy accuracy;
    } cases[] = {{5e-11, 1e-8, ACCURACY_FULL},     {2e-9, 1e-8, ACCURACY_REDUCED},
                 {2e-8, 1e-8, ACCURACY_NONE},      {2e-9, 1e-6, ACCURACY_FULL},
                 {2e-11, 1e-10, ACCURACY_REDUCED}, {2e-11, 1e-12, ACCURACY_NONE}};
    double hundred = 100.0, error = cases[_i].error;
    Verdict verdict =
        verdict_at(&(DenseProblem){.m = 1, .n = 1, .c = &hundred, .a = &hundred, .row_lo = &hundred}, 0.0,
                   (double[]){1.0 - 2.0 * error, 1.0, 0.0}, cases[_i].tol);
    ck_assert_int_eq(verdict.accuracy, cases[_i].accuracy);
    ck_assert_double_eq_tol(verdict.measures.backward_error, error, 0.1 * error);
}
END_TEST

/* Each point meets the three measures, and is wrong. The models are
 *     min c'x + constant  with  x0 - x1 >= side,  x0, x1 >= 0  and  x2 >= bound. */
static const struct {
    double c[3], constant, side, bound;
    double point[7]; /* x, y, z */
    TestKind fault;
} HIDDEN[] = {
    /* A huge value hides a violation. */
    {{0, 0, 0}, 0, 1, 1e9, {0.5, 0, 1e9}, TEST_VIOLATION},
    /* So do tiny sides. */
    {{0, 0, 0}, 0, 1e-10, 0, {0}, TEST_VIOLATION},
    /* A huge cost hides the ray (1, 1, 0). */
    {{-1, 0, 1e10}, 0, 0, 0, {0, 0, 0, 0, 0, 0, 1e10}, TEST_COLUMN_RESIDUAL},
    /* So do tiny costs. */
    {{-1e-10, 0, 0}, 0, 0, 0, {0}, TEST_COLUMN_RESIDUAL},
    /* And a cost that is tiny beside the others. */
    {{-1e-9, 0, 1}, 0, 0, 0, {0, 0, 0, 0, 0, 0, 1}, TEST_COLUMN_RESIDUAL},
    /* A huge constant hides a gap. */
    {{1, 0, 0}, 1e10, 0, 0, {5, 0, 0, 0, 1}, TEST_OBJECTIVE_ERROR},
    /* So does a tiny objective. */
    {{1e-10, 0, 0}, 0, 0, 0, {5, 0, 0, 0, 1e-10}, TEST_OBJECTIVE_ERROR},
    /* In the gap, a tiny violation of one bound cancels the distance from another. */
    {{1e3, 0, 1e3}, 0, -1, 0, {5e-9, 0, -5e-9, 0, 1e3, 0, 1e3}, TEST_OBJECTIVE_ERROR},
};

START_TEST(no_number_hides_an_error_elsewhere)
{
    DenseProblem dense = {.m = 1,
                          .n = 3,
                          .c = HIDDEN[_i].c,
                          .a = (double[]){1, -1, 0},
                          .row_lo = &HIDDEN[_i].side,
                          .col_lo = (double[]){0, 0, HIDDEN[_i].bound}};
    Verdict verdict = verdict_at(&dense, HIDDEN[_i].constant, HIDDEN[_i].point, 1e-8);
    ck_assert_double_le(residuals_largest(&verdict.measures.relative), 1e-8);
    ck_assert(verdict_fails(&verdict, HIDDEN[_i].fault));
}
END_TEST

/* No doubles near 1e12 differ by 0.1 to better than 1e-5. */
START_TEST(rounding_is_no_violation)
{
    DenseProblem dense = {.m = 1,
                          .n = 2,
                          .a = (double[]){1, -1},
                          .row_lo = (double[]){0.1},
                          .row_up = (double[]){0.1},
                          .col_lo = (double[]){1e12, 1e12}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[5]){1e12 + 0.1, 1e12}, 1e-8);
    ck_assert(verdict.accuracy == ACCURACY_FULL && verdict.measures.absolute.primal > 1e-5);
    verdict = verdict_at(&dense, 0.0, (double[5]){1e12 + 1.1, 1e12}, 1e-8);
    ck_assert(verdict_fails(&verdict, TEST_VIOLATION));
}
END_TEST

/* Buy at 1000 and sell, up to a limit, at 1e-8 more. Doing neither is within the backward error. */
START_TEST(a_dual_error_is_priced_by_how_far_its_column_can_move)
{
    DenseProblem dense = {.m = 1,
                          .n = 2,
                          .c = (double[]){1000, -1000 - 1e-8},
                          .a = (double[]){1, -1},
                          .row_lo = (double[]){0},
                          .col_lo = (double[]){0, 0},
                          .col_up = (double[]){INFINITY, _i ? 1e9 : 1.0}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[]){0, 0, 1000, 0, 0}, 1e-8);
    ck_assert(_i ? verdict_fails(&verdict, TEST_OBJECTIVE_ERROR) : verdict.accuracy == ACCURACY_FULL);
}
END_TEST

/* min x'Qx/2 + c'x, where the least eigenvalue of Q is 1e-11. No double leaves a gradient below 1e-6. */
START_TEST(a_solution_far_out_is_judged_by_its_backward_error)
{
    Problem problem = problem_from_dense(&(DenseProblem){
        .n = 2, .q = (double[]){1 + 0x1p-36, -1, -1, 1 + 0x1p-36}, .c = (double[]){-1.1, -0.7}});
    Settings settings = settings_default();
    Solution solution;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
    ck_assert_int_eq(solution.status, STATUS_OPTIMAL);
    ck_assert(solution.measures.relative.dual > 1e-8 && solution.measures.backward_error < 1e-14);
    ck_assert_double_eq_tol(solution.measures.objective / (-0.81 * 0x1p36), 1.0, 1e-6);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* x1 >= 1e7 x0 and x2 >= 1e7 x1, with x >= 0. At zero, x2 has a reduced cost of -1e-14. That is noise, unless
 * it balances a cost of x0. */
START_TEST(a_multiplier_that_carries_a_cost_is_no_noise)
{
    DenseProblem dense = {.m = 2,
                          .n = 3,
                          .c = (double[]){_i ? -1 : 2, 0, 0},
                          .a = (double[]){-1e7, 1, 0, 0, -1e7, 1},
                          .row_lo = (double[]){0, 0},
                          .col_lo = (double[]){0, 0, 0}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[]){0, 0, 0, 1e-7, 1e-14, _i ? 0 : 3, 0, 0}, 1e-7);
    ck_assert(verdict.needs_floor);
    ck_assert(_i ? verdict_fails(&verdict, TEST_UNMET_COST) : verdict.accuracy == ACCURACY_FULL);
}
END_TEST

/* x0 + x3 >= 1, 1e10 x1 >= x0 and 1e6 x2 >= x1, with x2 = 0. That misses the last row by 1e-10, which is
 * noise unless the first row rests on x0. */
START_TEST(a_value_that_carries_a_side_is_no_noise)
{
    DenseProblem dense = {.m = 3,
                          .n = 4,
                          .a = (double[]){1, 0, 0, 1, -1, 1e10, 0, 0, 0, -1, 1e6, 0},
                          .row_lo = (double[]){1, 0, 0},
                          .col_lo = (double[]){0, 0, 0, 0},
                          .col_up = (double[]){INFINITY, INFINITY, 0, INFINITY}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[11]){1, 1e-10, 0, _i ? 0 : 1}, 1e-8);
    ck_assert(verdict.needs_floor);
    ck_assert(_i ? verdict_fails(&verdict, TEST_UNMET_SIDE) : verdict.accuracy == ACCURACY_FULL);
}
END_TEST

/* x0 earns e more than x2 costs, and 1e8 x0 <= x1 <= 1e8 x2. At zero, only x1 has a reduced cost, of -1e-8 e.
 */
START_TEST(a_thin_margin_behind_a_large_coefficient_is_no_noise)
{
    static const double margins[] = {1e-9, 1e-7, 1e-5};
    static const Accuracy accuracies[] = {ACCURACY_FULL, ACCURACY_REDUCED, ACCURACY_NONE};
    double price = 1.0 + margins[_i];
    DenseProblem dense = {.m = 2,
                          .n = 3,
                          .c = (double[]){-price, 0, 1},
                          .a = (double[]){-1e8, 1, 0, 0, -1, 1e8},
                          .row_lo = (double[]){0, 0},
                          .col_lo = (double[]){0, 0, 0}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[8]){0, 0, 0, 1e-8 * price, 1e-8}, 1e-8);
    ck_assert_int_eq(verdict.accuracy, accuracies[_i]);
}
END_TEST

/* 1 <= x0 <= 1e8 x1 <= 1e8 x2 <= x3 <= 1 - e, at a point where only x1 <= x2 is missed, by 1e-8 e. */
START_TEST(a_thin_shortfall_behind_a_large_coefficient_is_no_noise)
{
    static const double shortfalls[] = {1e-9, 1e-7, 1e-5};
    static const Accuracy accuracies[] = {ACCURACY_FULL, ACCURACY_REDUCED, ACCURACY_NONE};
    double most = 1.0 - shortfalls[_i];
    DenseProblem dense = {.m = 3,
                          .n = 4,
                          .a = (double[]){-1, 1e8, 0, 0, 0, -1, 1, 0, 0, 0, -1e8, 1},
                          .row_lo = (double[]){0, 0, 0},
                          .col_lo = (double[]){1, 0, 0, 0},
                          .col_up = (double[]){INFINITY, INFINITY, INFINITY, most}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[11]){1, 1e-8, 1e-8 * most, most}, 1e-8);
    ck_assert_int_eq(verdict.accuracy, accuracies[_i]);
}
END_TEST

/* x0 = 1e8 x1 and x1 = x2 = ... = x40 <= 0. Missing that bound by 1e-8 is noise, unless x0 >= 1. */
START_TEST(a_side_is_traced_through_a_long_chain)
{
    enum {
        M = 40
    };
    double a[M][M + 1] = {{-1, 1e8}}, zeros[M] = {0}, up[M + 1], point[3 * M + 2] = {1};
    for (int j = 1; j < M; j++) {
        a[j][j] = 1.0;
        a[j][j + 1] = -1.0;
    }
    vector_fill(M, up, INFINITY);
    up[M] = 0.0;
    vector_fill(M, point + 1, 1e-8);
    DenseProblem dense = {.m = M,
                          .n = M + 1,
                          .a = a[0],
                          .row_lo = zeros,
                          .row_up = zeros,
                          .col_lo = (double[M + 1]){_i},
                          .col_up = up};
    Verdict verdict = verdict_at(&dense, 0.0, point, 1e-6);
    ck_assert(_i ? verdict_fails(&verdict, TEST_UNMET_SIDE) : verdict.accuracy == ACCURACY_FULL);
}
END_TEST

/* x0 - 1e10 x1 >= 1 with x1 >= 0, at x1 = -1e-10. That is noise, unless the row rests on it. */
START_TEST(a_violated_bound_that_carries_a_side_is_no_noise)
{
    DenseProblem dense = {
        .m = 1, .n = 2, .a = (double[]){1, -1e10}, .row_lo = (double[]){1}, .col_lo = (double[]){0, 0}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[5]){_i ? 0 : 1, -1e-10}, 1e-8);
    ck_assert(_i ? verdict_fails(&verdict, TEST_UNMET_SIDE) : verdict.accuracy == ACCURACY_FULL);
}
END_TEST

/* x0 <= 1e10 x1 with x1 <= 0, at x1 = 1e-10 and x0 = 1. No side rests on that, but the objective may. */
START_TEST(a_violation_that_carries_the_objective_is_no_noise)
{
    DenseProblem dense = {.m = 1,
                          .n = 2,
                          .c = (double[]){-_i, 0},
                          .a = (double[]){1, -1e10},
                          .row_up = (double[]){0},
                          .col_lo = (double[]){0, -1},
                          .col_up = (double[]){1, 0}};
    Verdict verdict = verdict_at(&dense, 0.0, (double[5]){1, 1e-10, 0, -_i, 0}, 1e-8);
    ck_assert(_i ? verdict.accuracy == ACCURACY_NONE && verdict_fails(&verdict, TEST_NOISE_WORTH)
                 : verdict.accuracy == ACCURACY_FULL);
}
END_TEST

/* x0 earns 0.05, and each later column must be up to 1e5 times the one before. Idle rows spoil any scaling.
 */
START_TEST(a_cost_at_the_head_of_a_chain_is_not_lost)
{
    enum {
        N = 5,
        M = 2 * (N - 1)
    };
    for (int seed = 0; seed < 50; seed++) {
        Random random = {(uint64_t)seed};
        bool bounded = _i & 1, quadratic = _i & 2;
        double a[M][N + 1] = {0}, q[N + 1][N + 1] = {0}, c[N + 1] = {-0.05}, zeros[M] = {0}, up[N + 1];
        vector_fill(N + 1, up, INFINITY);
        up[0] = bounded ? 1.0 : INFINITY;
        q[N][N] = quadratic;
        for (long j = 0; j + 1 < N; j++) {
            a[2 * j][j] = -pow(10.0, random_between(&random, 2.0, 5.0));
            a[2 * j + 1][j + 1] = pow(10.0, random_between(&random, 2.0, 7.0));
            a[2 * j][j + 1] = a[2 * j + 1][j] = 1.0;
        }
        Problem problem =
            problem_from_dense(&(DenseProblem){M, N + 1, q[0], c, a[0], zeros, NULL, zeros, up});
        Settings settings = settings_default();
        Solution solution;
        solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
        ck_assert_msg(solution.status == (bounded ? STATUS_OPTIMAL : STATUS_UNBOUNDED), "seed %d", seed);
        ck_assert(!bounded || fabs(solution.measures.objective + 0.05) < 1e-8);
        solution_free(&solution);
        problem_free(&problem);
    }
}
END_TEST

DEFINE_SUITE(claims)
{
    tcase_add_test(tests, measures_follow_their_definition);
    tcase_add_loop_test(tests, the_backward_error_sets_the_accuracy_and_the_tolerance_scales_it, 0, 6);
    tcase_add_loop_test(tests, no_number_hides_an_error_elsewhere, 0, sizeof HIDDEN / sizeof *HIDDEN);
    tcase_add_test(tests, rounding_is_no_violation);
    tcase_add_loop_test(tests, a_dual_error_is_priced_by_how_far_its_column_can_move, 0, 2);
    tcase_add_test(tests, a_solution_far_out_is_judged_by_its_backward_error);
    tcase_add_loop_test(tests, a_multiplier_that_carries_a_cost_is_no_noise, 0, 2);
    tcase_add_loop_test(tests, a_value_that_carries_a_side_is_no_noise, 0, 2);
    tcase_add_loop_test(tests, a_thin_margin_behind_a_large_coefficient_is_no_noise, 0, 3);
    tcase_add_loop_test(tests, a_thin_shortfall_behind_a_large_coefficient_is_no_noise, 0, 3);
    tcase_add_loop_test(tests, a_side_is_traced_through_a_long_chain, 0, 2);
    tcase_add_loop_test(tests, a_violated_bound_that_carries_a_side_is_no_noise, 0, 2);
    tcase_add_loop_test(tests, a_violation_that_carries_the_objective_is_no_noise, 0, 2);
    tcase_add_loop_test(tests, a_cost_at_the_head_of_a_chain_is_not_lost, 0, 4);
}
