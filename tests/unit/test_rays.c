/* The rays behind `infeasible` and `unbounded`: their test, their refinement, and which of them the solver
 * claims. */
#include "core/run/run.h"
#include "linalg/random.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/support/trials.h"
#include "tests/support/verifying.h"
#include "tests/unit/suites.h"

#include <math.h>

/* A run on a problem, with no method. It may not move. */
typedef struct {
    Problem problem;
    Settings settings;
    Run run;
} Bench;

static void bench_open(Bench *bench, const DenseProblem *dense, Convexity convexity)
{
    bench->problem = problem_from_dense(dense);
    bench->settings = settings_default();
    run_open(&bench->run,
             &(RunSetup){.problem = &bench->problem, .convexity = convexity, .settings = &bench->settings});
}

static Status bench_close(Bench *bench)
{
    Solution solution;
    run_close(&bench->run, &solution);
    Status status = solution.status;
    solution_free(&solution);
    problem_free(&bench->problem);
    return status;
}

static bool offer_farkas(Bench *bench, const double *y)
{
    vector_copy(bench->problem.m, bench->run.trial.y, y);
    return run_check_farkas_ray(&bench->run);
}

static bool offer_descent(Bench *bench, const double *d)
{
    vector_copy(bench->problem.n, bench->run.trial_ray, d);
    return run_check_descent_ray(&bench->run);
}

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
    Verifier verifier = verifier_of(&problem, &arena);
    Point ray = point_of(&problem, (double[]){0, 0, 0, -1, 1, 1, 0});
    ck_assert_int_eq(verify_infeasible(&verifier, &ray).accuracy, ACCURACY_FULL);
    ray.z[1] = 1 + 1e-12;
    Verdict verdict = verify_infeasible(&verifier, &ray);
    ck_assert(verdict_fails(&verdict, TEST_FARKAS_RAY) && verdict.tests[0].place == 1);
    ck_assert_double_eq_tol(verdict.measures.backward_error, 1e-12, 1e-15);
    ray = point_of(&problem, (double[]){0, 0, 0, 1, -1, -1, 0});
    verdict = verify_infeasible(&verifier, &ray);
    ck_assert(verdict_fails(&verdict, TEST_RAY_GAIN));
    ck_assert_int_eq(verify_descent(&verifier, NULL, (double[]){0, 0, 1}).accuracy, ACCURACY_FULL);
    ck_assert_int_eq(verify_descent(&verifier, NULL, (double[]){1e-20, 0, 1}).accuracy, ACCURACY_NONE);
    ck_assert_int_eq(verify_descent(&verifier, NULL, (double[]){0, 0, -1}).accuracy, ACCURACY_NONE);
    arena_free(&arena);
    problem_free(&problem);
}
END_TEST

/* x0 - x1 + x2 = 0 with x >= 0. The direction (1, 1, 0) is level, and x2 costs 1e9 or earns it. */
START_TEST(noise_times_a_penalty_is_no_descent)
{
    Problem problem = problem_from_dense(&(DenseProblem){.m = 1,
                                                         .n = 3,
                                                         .c = (double[]){0, 0, _i ? -1e9 : 1e9},
                                                         .a = (double[]){1, -1, 1},
                                                         .row_lo = (double[]){0},
                                                         .row_up = (double[]){0},
                                                         .col_lo = (double[]){0, 0, 0}});
    Arena arena = {0};
    Verifier verifier = verifier_of(&problem, &arena);
    Verdict verdict = verify_descent(&verifier, NULL, (double[]){1, 1, _i ? 1e-20 : -1e-20});
    ck_assert(verdict_fails(&verdict, TEST_RAY_GAIN));
    ck_assert_int_eq(verify_descent(&verifier, NULL, (double[]){0, 1, 1}).accuracy == ACCURACY_FULL, _i);
    arena_free(&arena);
    problem_free(&problem);
}
END_TEST

/* x0 - x1 >= 1 and (1 + tilt) x1 - x0 >= 0 meet at 1 / tilt, or for no tilt nowhere. */
START_TEST(a_nearly_true_farkas_ray_is_refined_or_refused)
{
    double tilt = _i ? 1e-12 : 0.0;
    Bench bench;
    bench_open(
        &bench,
        &(DenseProblem){.m = 2, .n = 2, .a = (double[]){1, -1, -1, 1 + tilt}, .row_lo = (double[]){1, 0}},
        CONVEX);
    ck_assert_int_eq(offer_farkas(&bench, (double[]){1, 1 - 1e-10}), tilt == 0.0);
    ck_assert(tilt > 0.0 || fabs(bench.run.trial.y[0] - bench.run.trial.y[1]) < 1e-14);
    bench_close(&bench);
}
END_TEST

/* x0 + x1 >= 1 and x0 + (1 + 1e-10) x1 <= 0, with x1 >= 0. Its room in the ray is less than the ray's error.
 */
START_TEST(refinement_leaves_true_room)
{
    Bench bench;
    bench_open(&bench,
               &(DenseProblem){.m = 2,
                               .n = 2,
                               .a = (double[]){1, 1, 1, 1 + 1e-10},
                               .row_lo = (double[]){1, -INFINITY},
                               .row_up = (double[]){INFINITY, 0},
                               .col_lo = (double[]){-INFINITY, 0}},
               CONVEX);
    ck_assert(offer_farkas(&bench, (double[]){1, -1 - 1e-9}));
    bench_close(&bench);
}
END_TEST

/* Row 0 asks for 0 >= 1. The multipliers of 0.1 x >= 0 and 0.3 x <= 0 cancel, but not their rounding. */
START_TEST(a_ray_of_huge_multipliers_is_a_last_resort)
{
    double size = _i ? 1e10 : 1.0;
    Bench bench;
    bench_open(&bench,
               &(DenseProblem){.m = 3,
                               .n = 1,
                               .a = (double[]){0, 0.1, 0.3},
                               .row_lo = (double[]){1, 0, -INFINITY},
                               .row_up = (double[]){INFINITY, INFINITY, 0}},
               CONVEX);
    ck_assert_int_eq(offer_farkas(&bench, (double[]){1, 3 * size, -size * (1 + 4e-16)}), !_i);
    ck_assert_int_eq(incumbent_settle_infeasible(&bench.run.incumbent), _i);
    ck_assert_int_eq(bench_close(&bench), STATUS_INFEASIBLE);
}
END_TEST

/* x0 - x1 >= gap and x1 - x0 >= 0, on [0, 1]. */
START_TEST(bounds_carry_the_rounding_of_a_narrow_ray)
{
    double gap = _i ? 1e-10 : 0.5, y[] = {1, 1 - 1e-15};
    Bench bench;
    bench_open(&bench,
               &(DenseProblem){.m = 2,
                               .n = 2,
                               .a = (double[]){1, -1, -1, 1},
                               .row_lo = (double[]){gap, 0},
                               .col_lo = (double[]){0, 0},
                               .col_up = (double[]){1, 1}},
               CONVEX);
    ck_assert(offer_farkas(&bench, y));
    ck_assert_double_eq(bench.run.trial.z[0], _i ? y[1] - y[0] : 0.0);
    bench_close(&bench);
}
END_TEST

/* Row 0 asks for 0 >= 1. The others are idle equations on x >= 0, whose multipliers are noise. */
START_TEST(refinement_removes_noise)
{
    enum {
        M = 12,
        N = 10
    };
    Random random = {1};
    for (int k = 0; k < 200; k++) {
        double a[M][N] = {0}, lo[M] = {1}, up[M] = {INFINITY}, zeros[N] = {0}, y[M] = {1};
        for (int i = 1; i < M; i++) {
            y[i] = random_between(&random, -1e-18, 1e-18);
            for (int entry = 0; entry < 2; entry++)
                a[i][random_below(&random, N)] = random_between(&random, -1.0, 1.0);
        }
        Bench bench;
        bench_open(&bench, &(DenseProblem){M, N, NULL, NULL, a[0], lo, up, zeros, NULL}, CONVEX);
        ck_assert_msg(offer_farkas(&bench, y), "ray %d", k);
        bench_close(&bench);
    }
}
END_TEST

/* x0 = x1, twice. With multipliers of 1e9, the rounding of those rows is worth more than (1, 1) gains. */
START_TEST(a_gain_that_rounding_explains_at_known_prices_is_no_descent)
{
    Bench bench;
    bench_open(&bench,
               &(DenseProblem){.m = 2,
                               .n = 2,
                               .c = (double[]){1, -1 - 0x1p-27},
                               .a = (double[]){1, -1, 1, -1},
                               .row_lo = (double[]){0, 0},
                               .row_up = (double[]){0, 0}},
               CONVEX);
    Point point = point_of(&bench.problem, (double[]){0, 0, _i * 1e9 + 1, _i * -1e9, 0, 0});
    Verdict verdict = incumbent_verify(&bench.run.incumbent, &point);
    ck_assert(incumbent_consider(&bench.run.incumbent, &point, &verdict, "pc").kept);
    ck_assert_int_eq(offer_descent(&bench, (double[]){1, 1}), !_i);
    bench_close(&bench);
}
END_TEST

/* x0 - x1 >= 1 and x0 - x1 <= 0 conflict, but at 1e15 by less than their rounding. */
START_TEST(a_point_far_along_the_ray_proves_nothing)
{
    Bench bench;
    bench_open(&bench,
               &(DenseProblem){.m = 2,
                               .n = 2,
                               .c = (double[]){-1, 0},
                               .a = (double[]){1, -1, 1, -1},
                               .row_lo = (double[]){1, -INFINITY},
                               .row_up = (double[]){INFINITY, 0}},
               CONVEX);
    ck_assert(offer_descent(&bench, (double[]){1, 1}));
    vector_fill(2, bench.run.trial.x, 1e15);
    ck_assert_int_eq(verify_feasible(&bench.run.incumbent.verifier, &bench.run.trial).accuracy,
                     ACCURACY_FULL);
    ck_assert(!run_check_unbounded(&bench.run, bench.run.incumbent.descent, false));
    bench_close(&bench);
}
END_TEST

/* min x0 x1 with x0 in [-1, 1] and x1 >= 0 falls along (0, 1) only where x0 < 0. */
START_TEST(a_bilinear_ray_holds_only_from_its_point)
{
    Bench bench;
    bench_open(&bench,
               &(DenseProblem){.n = 2,
                               .q = (double[]){0, 1, 1, 0},
                               .col_lo = (double[]){-1, 0},
                               .col_up = (double[]){1, INFINITY}},
               NOT_CONVEX);
    bench.run.trial.x[0] = _i - 1.0;
    ck_assert_int_eq(run_check_unbounded(&bench.run, (double[]){0, 1}, false), _i == 0);
    bench_close(&bench);
}
END_TEST

/* Each has a direction without cost, which the rounding of its rows makes look like one of descent. */
START_TEST(a_slope_within_the_error_of_the_rows_is_no_proof)
{
    static const int seeds[] = {283, 1370};
    Scenario scenario = {"auto", PLAIN, {STATUS_OPTIMAL, 15, 0, HABIT_NEAR_PARALLEL | HABIT_FAR}};
    ck_assert(scenario_solve(&scenario, seeds[_i]).decisive.result.ending != ENDING_UNBOUNDED);
}
END_TEST

/* The costs' unit is no part of the claim. */
START_TEST(a_ray_is_found_whatever_the_size_of_the_costs)
{
    for (int seed = 0; seed < 30; seed++) {
        Problem problem;
        plant_unbounded((uint64_t)seed, &(Shape){.m = 12, .n = 20, .column_entries = 3}, &problem);
        vector_scale(problem.n, problem.c, _i ? 1e-9 : 1e9);
        Settings settings = settings_default();
        Solution solution;
        solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
        ck_assert_msg(solution.status == STATUS_UNBOUNDED, "seed %d", seed);
        solution_free(&solution);
        problem_free(&problem);
    }
}
END_TEST

DEFINE_SUITE(rays)
{
    tcase_add_test(tests, only_true_rays_pass);
    tcase_add_loop_test(tests, noise_times_a_penalty_is_no_descent, 0, 2);
    tcase_add_loop_test(tests, a_nearly_true_farkas_ray_is_refined_or_refused, 0, 2);
    tcase_add_test(tests, refinement_leaves_true_room);
    tcase_add_loop_test(tests, a_ray_of_huge_multipliers_is_a_last_resort, 0, 2);
    tcase_add_loop_test(tests, bounds_carry_the_rounding_of_a_narrow_ray, 0, 2);
    tcase_add_test(tests, refinement_removes_noise);
    tcase_add_loop_test(tests, a_gain_that_rounding_explains_at_known_prices_is_no_descent, 0, 2);
    tcase_add_test(tests, a_point_far_along_the_ray_proves_nothing);
    tcase_add_loop_test(tests, a_bilinear_ray_holds_only_from_its_point, 0, 3);
    tcase_add_loop_test(tests, a_slope_within_the_error_of_the_rows_is_no_proof, 0, 2);
    tcase_add_loop_test(tests, a_ray_is_found_whatever_the_size_of_the_costs, 0, 2);
}
