/* Non-convex objectives. */
#include "core/curvature/second_order.h"
#include "core/methods/eqp/gltr.h"
#include "linalg/random.h"
#include "scripts/generate/families.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/unit/suites.h"

#include <math.h>

static const char *const METHODS[] = {"auto", "trust-region", "working-set", "newton-barrier",
                                      "newton-affine"};
enum {
    METHOD_COUNT = sizeof METHODS / sizeof *METHODS
};

static Settings local_settings(int k)
{
    Settings settings = settings_for(METHODS[k % METHOD_COUNT]);
    settings.nonconvex = true;
    return settings;
}

static Problem saddle(double bound)
{
    return problem_from_dense(&(DenseProblem){.n = 2,
                                              .q = (double[]){1, 3, 3, 1},
                                              .col_lo = (double[]){-bound, -bound},
                                              .col_up = (double[]){bound, bound}});
}

START_TEST(every_method_leaves_a_saddle_and_a_maximum)
{
    Settings settings = local_settings(_i);
    Problem problem = saddle(1.0);
    Solution solution = expect_objective(&problem, &settings, NULL, -2.0);
    ck_assert_int_eq(solution.status, STATUS_LOCAL_OPTIMAL);
    solution_free(&solution);
    problem_free(&problem);
    /* -|x|^2 / 2 on a simplex, whose centre is its maximum; and the same with no interior. */
    for (int flat = 0; flat < 2; flat++) {
        problem = problem_from_dense(&(DenseProblem){.m = 2,
                                                     .n = 3,
                                                     .q = (double[]){-1, 0, 0, 0, -1, 0, 0, 0, -1},
                                                     .a = (double[]){1, 1, 1, 1, 1, 2},
                                                     .row_lo = (double[]){1, -INFINITY},
                                                     .row_up = (double[]){1, flat ? 1 : 5},
                                                     .col_lo = (double[]){0, 0, 0}});
        expect_optimum(&problem, &settings, -0.5);
        problem_free(&problem);
    }
}
END_TEST

START_TEST(negative_curvature_without_end_gives_a_ray)
{
    Settings settings = local_settings(_i);
    Problem problem = saddle(INFINITY);
    expect_certificate(&problem, &settings, STATUS_UNBOUNDED);
    problem_free(&problem);
    problem = problem_from_dense(&(DenseProblem){.m = 1,
                                                 .n = 3,
                                                 .q = (double[]){0, -1, 0, -1, 0, 0, 0, 0, 1},
                                                 .c = (double[]){0, 0, 1},
                                                 .a = (double[]){1, -1, 1},
                                                 .row_lo = (double[]){1},
                                                 .row_up = (double[]){2},
                                                 .col_lo = (double[]){0, 0, 0},
                                                 .col_up = (double[]){INFINITY, INFINITY, 3}});
    expect_certificate(&problem, &settings, STATUS_UNBOUNDED);
    problem.col_up[0] = 0.25;
    problem.col_up[2] = 0.5;
    expect_certificate(&problem, &settings, STATUS_INFEASIBLE);
    problem_free(&problem);
}
END_TEST

START_TEST(without_the_flag_or_with_a_convex_method_it_is_refused)
{
    Problem problem = saddle(1.0);
    Settings settings = settings_for(_i ? "pc" : "auto");
    settings.nonconvex = _i;
    Solution solution;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
    ck_assert(solution.status == STATUS_UNSUPPORTED && !solution.point.x);
    ck_assert_ptr_nonnull(strstr(solution.message, _i ? "trust-region" : "--nonconvex"));
    problem_free(&problem);
}
END_TEST

START_TEST(the_second_order_test_tells_a_saddle_from_a_minimum)
{
    Problem problem = saddle(1.0);
    Settings settings = settings_default();
    double centre[4] = {0}, corner[] = {1, -1, -2, 2}, d[2];
    bool holds;
    ck_assert(!second_order_test(&(SecondOrderTest){&problem, .tol = settings.tol},
                                 &(Point){0, 2, centre, centre + 2, centre + 2}, &holds, d));
    ck_assert(!holds && d[0] * d[0] + d[1] * d[1] + 6.0 * d[0] * d[1] < 0.0);
    ck_assert(!second_order_test(&(SecondOrderTest){&problem, .tol = settings.tol},
                                 &(Point){0, 2, corner, corner + 2, corner + 2}, &holds, d) &&
              holds);
    problem_free(&problem);
}
END_TEST

START_TEST(more_starts_reach_the_best_corner)
{
    enum {
        N = 10
    };
    Random random = {_i};
    double q[N][N], c[N], lo[N] = {0}, up[N], best = INFINITY;
    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++)
            q[i][j] = q[j][i] = i == j ? -1.0 : random_between(&random, -5.0, 5.0);
    for (int j = 0; j < N; j++) {
        c[j] = random_between(&random, -5.0, 5.0);
        up[j] = 1.0;
    }
    for (int corner = 0; corner < 1 << N; corner++) {
        double value = 0.0;
        for (int k = 0; k < N * N; k++)
            value += (corner >> k / N & corner >> k % N & 1) *
                     (q[k / N][k % N] / 2.0 + (k / N == k % N ? c[k / N] : 0.0));
        best = smaller(value, best);
    }
    Problem problem =
        problem_from_dense(&(DenseProblem){.n = N, .q = &q[0][0], .c = c, .col_lo = lo, .col_up = up});
    Settings settings = local_settings(_i);
    settings.starts = 40;
    expect_optimum(&problem, &settings, best);
    problem_free(&problem);
}
END_TEST

START_TEST(the_indefinite_family_is_solved_locally)
{
    Problem problem;
    ck_assert(
        !family_indefinite(&(Member){.n = 25, .seed = _i, .ncond = _i % 4 * 2, .negeig = 12}, &problem));
    Settings settings = local_settings(_i);
    Solution solution;
    bool holds;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
    ck_assert_str_eq(status_name(solution.status), "local_optimal");
    ck_assert(!second_order_test(&(SecondOrderTest){&problem, .tol = settings.tol}, &solution.point, &holds,
                                 NULL) &&
              holds);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

static void multiply_diagonal(void *diagonal, const double *v, double *product)
{
    for (int j = 0; j < 3; j++)
        product[j] = ((double *)diagonal)[j] * v[j];
}

/* For M = I and the one row (0, 0, 1). */
static void project_onto_plane(void *context, double *r, double *v)
{
    (void)context;
    r[2] = 0.0;
    vector_copy(3, v, r);
}

START_TEST(krylov_methods_solve_small_subproblems)
{
    Arena arena = {0};
    double diagonal[] = {2, 4, 1}, g[] = {-2, -4, 5}, s[3];
    Eqp eqp = {3, diagonal, multiply_diagonal, project_onto_plane};
    ProjectedCg cg = projected_cg_new(3, &arena);
    CgLimits limits = {.tolerance = 1e-12, .max_iterations = 10};
    ck_assert_int_eq(projected_cg_solve(&cg, &eqp, g, &limits, s).outcome, CG_CONVERGED);
    ck_assert(fabs(s[0] - 1.0) < 1e-12 && fabs(s[1] - 1.0) < 1e-12 && s[2] == 0.0);
    diagonal[0] = -2.0;
    ck_assert_int_eq(projected_cg_solve(&cg, &eqp, g, &limits, s).outcome, CG_ENDLESS);
    /* (H + 4 I) s = -g for s = (1, 1/2). */
    Gltr gltr = gltr_new(3, false, &arena);
    gltr_build(&gltr, &eqp, g, sqrt(1.25), 1e-12);
    ck_assert(gltr_step(&gltr, sqrt(1.25), s).on_boundary && fabs(s[0] - 1.0) < 1e-9 &&
              fabs(s[1] - 0.5) < 1e-9);
    ck_assert_double_eq_tol(gltr_leftmost(&gltr), -2.0, 1e-9);
    arena_free(&arena);
}
END_TEST

DEFINE_SUITE(local)
{
    tcase_add_loop_test(tests, every_method_leaves_a_saddle_and_a_maximum, 0, METHOD_COUNT);
    tcase_add_loop_test(tests, negative_curvature_without_end_gives_a_ray, 0, METHOD_COUNT);
    tcase_add_loop_test(tests, without_the_flag_or_with_a_convex_method_it_is_refused, 0, 2);
    tcase_add_test(tests, the_second_order_test_tells_a_saddle_from_a_minimum);
    tcase_add_loop_test(tests, more_starts_reach_the_best_corner, 0, METHOD_COUNT);
    tcase_add_loop_test(tests, the_indefinite_family_is_solved_locally, 0, 4 * METHOD_COUNT);
    tcase_add_test(tests, krylov_methods_solve_small_subproblems);
}
