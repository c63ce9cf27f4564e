/* Presolve on and off must agree on small problems with whole numbers, where every rule finds work. */
#include "core/prepare/presolve.h"
#include "core/prepare/presolve/record.h"
#include "linalg/random.h"
#include "tests/support/oracle.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/support/vertices.h"
#include "tests/unit/suites.h"

#include <math.h>

enum {
    M = 6,
    N = 8,
    PROBLEMS_PER_SEED = 60
};

static double whole(Random *random, int most)
{
    return random_below(random, 2 * most + 1) - most;
}

/* Sides around a value: equal, tight, loose or missing, and rarely wrong. */
static void draw_sides(Random *random, double value, double *lo, double *up)
{
    value += random_below(random, 25) == 0;
    int kind = random_below(random, 8);
    *lo = kind == 1 || kind == 2 ? -INFINITY : value - (kind > 4) * random_below(random, 3);
    *up = kind == 1 || kind == 3 || kind == 4 ? INFINITY : value + (kind > 4) * random_below(random, 3);
}

static Problem draw_problem(Random *random)
{
    double a[M][N], q[N][N] = {{0}}, c[N], x[N], row_lo[M], row_up[M], col_lo[N], col_up[N];
    for (int i = 0; i < M; i++)
        for (int j = 0; j < N; j++)
            a[i][j] = random_below(random, 5) < 2 ? whole(random, 2) : 0.0;
    for (int j = 0, twin = random_below(random, 2); j < N && twin; j++)
        a[0][j] = -2.0 * a[1][j];
    for (int i = 0, twin = random_below(random, 2); i < M && twin; i++)
        a[i][0] = -a[i][1];
    for (int k = random_below(random, 3); k > 0; k--) {
        int i = random_below(random, N), j = random_below(random, N);
        q[i][i]++, q[j][j]++, q[i][j]++, q[j][i]++;
    }
    for (int j = 0; j < N; j++) {
        c[j] = whole(random, 2);
        x[j] = whole(random, 3);
        draw_sides(random, x[j], &col_lo[j], &col_up[j]);
    }
    for (int i = 0; i < M; i++)
        draw_sides(random, vector_dot(N, a[i], x), &row_lo[i], &row_up[i]);
    return problem_from_dense(&(DenseProblem){M, N, &q[0][0], c, &a[0][0], row_lo, row_up, col_lo, col_up});
}

/* A failed postsolve would be hidden by a second attempt without presolve, so this goes through it alone. */
static void expect_restored(const Problem *problem, const Solution *plain)
{
    Presolve *presolve;
    Problem reduced;
    ck_assert(!presolve_run(problem, NULL, NULL, &presolve, &reduced));
    if (!presolve)
        return;
    Settings settings = settings_for("auto");
    settings.presolve = false;
    settings.tol = 1e-11;
    Solution solution;
    Point point;
    solve(&(SolveRequest){.problem = &reduced, .settings = &settings}, &solution);
    ck_assert(!point_init(&point, M, N));
    ck_assert_str_eq(status_name(solution.status), status_name(plain->status));
    if (solution.status == STATUS_INFEASIBLE) {
        presolve_restore_farkas(presolve, &solution.point, &point);
        ck_assert_double_le(oracle_farkas_error(problem, point.y, point.z), 1e-6);
    } else if (solution.status == STATUS_UNBOUNDED) {
        presolve_restore_direction(presolve, solution.ray, point.x);
        ck_assert_double_le(oracle_descent_error(problem, point.x), 1e-6);
    } else {
        presolve_restore_point(presolve, &solution.point, &point);
        OracleMeasures measures = oracle_measure(problem, &point);
        ck_assert_double_le(measures.relative, 1e-8);
        ck_assert_double_eq_tol(solution.measures.objective, plain->measures.objective,
                                1e-6 * (1.0 + fabs(measures.objective)));
    }
    point_free(&point);
    solution_free(&solution);
    problem_free(&reduced);
    presolve_free(presolve);
}

START_TEST(presolve_on_and_off_agree)
{
    Random random = {_i};
    for (int k = 0; k < PROBLEMS_PER_SEED; k++) {
        Problem problem = draw_problem(&random);
        Settings settings = settings_for("auto");
        Solution plain;
        settings.presolve = false;
        solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &plain);
        ck_assert_msg(status_is_proven(plain.status), "problem %d", k);
        expect_restored(&problem, &plain);
        settings.presolve = true;
        if (plain.status == STATUS_OPTIMAL)
            expect_optimum(&problem, &settings, plain.measures.objective);
        else
            expect_certificate(&problem, &settings, plain.status);
        solution_free(&plain);
        problem_free(&problem);
    }
}
END_TEST

/* Counts the kinds of step that the basis has gone through. The simplex method would mend a wrong basis
 * unseen, so this too goes through postsolve alone. */
static void expect_basis_restored(const Problem *problem, int *uses)
{
    Presolve *presolve;
    Problem reduced;
    ck_assert(!presolve_run(problem, NULL, NULL, &presolve, &reduced));
    if (!presolve)
        return;
    Settings settings = settings_for("simplex");
    settings.presolve = false;
    Solution vertex;
    Point scratch;
    signed char basis[N + M];
    solve(&(SolveRequest){.problem = &reduced, .settings = &settings}, &vertex);
    ck_assert(status_is_proven(vertex.status) && !point_init(&scratch, M, N));
    if (vertex.status == STATUS_OPTIMAL) {
        ck_assert(!presolve_restore_basis(presolve, problem, &vertex.point, vertex.basis, &scratch, basis));
        ck_assert_double_le(basis_error(problem, basis), 1e-9);
        for (size_t s = 0; s < presolve->step_count; s++)
            uses[presolve->steps[s].kind]++;
    }
    point_free(&scratch);
    solution_free(&vertex);
    problem_free(&reduced);
    presolve_free(presolve);
}

START_TEST(an_optimal_basis_comes_back_through_every_rule)
{
    Random random = {_i};
    int uses[STEP_SUBSTITUTION + 1] = {0};
    for (int k = 0; k < 20 * PROBLEMS_PER_SEED; k++) {
        Problem problem = draw_problem(&random);
        for (Index j = 0; j <= N; j++)
            problem.q.start[j] = 0;
        expect_basis_restored(&problem, uses);
        problem_free(&problem);
    }
    for (int kind = 0; kind <= STEP_SUBSTITUTION; kind++)
        ck_assert_msg(uses[kind] >= 5, "kind %d was used %d times", kind, uses[kind]);
}
END_TEST

START_TEST(a_chain_of_rules_leaves_nothing)
{
    /* A forcing row fixes x0 and x1; then x2 = 2 x3 goes, and x3 is left to its bounds. */
    Problem problem = problem_from_dense(&(DenseProblem){.m = 2,
                                                         .n = 4,
                                                         .c = (double[]){-1, -1, 1, -3},
                                                         .a = (double[]){1, 1, 0, 0, 1, 0, 1, -2},
                                                         .row_lo = (double[]){-INFINITY, 0},
                                                         .row_up = (double[]){0, 0},
                                                         .col_lo = (double[]){0, 0, 0, 0},
                                                         .col_up = (double[]){9, 9, 4, 9}});
    Presolve *presolve;
    Problem reduced;
    ck_assert(!presolve_run(&problem, NULL, NULL, &presolve, &reduced));
    ck_assert(presolve && reduced.m == 0 && reduced.n == 0 && reduced.constant == -2.0);
    presolve_free(presolve);
    problem_free(&reduced);
    problem_free(&problem);
}
END_TEST

/* Presolves, and checks the size that remains and the optimum. */
static void expect_reduced(const DenseProblem *dense, int m, int n, double objective)
{
    Problem problem = problem_from_dense(dense), reduced;
    Presolve *presolve;
    ck_assert(!presolve_run(&problem, NULL, NULL, &presolve, &reduced) && presolve);
    ck_assert_msg(reduced.m == m && reduced.n == n, "%d rows and %d columns remain", reduced.m, reduced.n);
    Settings settings = settings_for("pc");
    expect_optimum(&problem, &settings, objective);
    presolve_free(presolve);
    problem_free(&reduced);
    problem_free(&problem);
}

static const double ZEROS[] = {0, 0, 0, 0, 0};

START_TEST(a_column_with_implied_bounds_is_substituted)
{
    /* x0 = x1 + x2 cannot be negative. The others have squares, and stay. */
    expect_reduced(&(DenseProblem){.m = 2,
                                   .n = 4,
                                   .q = (double[]){0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
                                   .a = (double[]){1, -1, -1, 0, 1, 0, 0, 1},
                                   .row_lo = (double[]){0, 3},
                                   .row_up = (double[]){0, INFINITY},
                                   .col_lo = ZEROS},
                   1, 3, 1.5);
}
END_TEST

START_TEST(a_row_that_implied_bounds_satisfy_goes)
{
    /* The first two rows keep x1 and x2 below 1, which is all that the third asks. */
    expect_reduced(&(DenseProblem){.m = 3,
                                   .n = 3,
                                   .q = (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1},
                                   .c = (double[]){-5, -1, -1},
                                   .a = (double[]){1, 1, 0, 1, 0, 1, 0, 1, 1},
                                   .row_up = (double[]){1, 1, 2},
                                   .col_lo = ZEROS},
                   2, 3, -4.5);
}
END_TEST

START_TEST(a_column_that_two_others_undercut_is_fixed)
{
    /* x0 and x1 cap both multipliers at 1, so x2 never earns its cost of 3. */
    expect_reduced(&(DenseProblem){.m = 2,
                                   .n = 4,
                                   .q = (double[]){0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1},
                                   .c = (double[]){1, 1, 3, 0},
                                   .a = (double[]){1, 0, 1, 1, 0, 1, 1, 1},
                                   .row_lo = (double[]){4, 5},
                                   .col_lo = ZEROS},
                   2, 3, 7.0);
}
END_TEST

START_TEST(a_tiny_entry_does_not_fix_its_column)
{
    /* 1e-15 x0 >= -0.2 bounds x0 with an error that is wider than -1 <= x0 <= 1. */
    expect_reduced(&(DenseProblem){.m = 1,
                                   .n = 2,
                                   .q = (double[]){2, 1, 1, 2},
                                   .a = (double[]){1e-15, 0},
                                   .row_lo = (double[]){-0.2},
                                   .col_lo = (double[]){-1, -1},
                                   .col_up = (double[]){1, 1}},
                   0, 2, 0.0);
}
END_TEST

DEFINE_SUITE(presolve)
{
    tcase_add_loop_test(tests, presolve_on_and_off_agree, 0, 30);
    tcase_add_loop_test(tests, an_optimal_basis_comes_back_through_every_rule, 0, 6);
    tcase_add_test(tests, a_column_with_implied_bounds_is_substituted);
    tcase_add_test(tests, a_row_that_implied_bounds_satisfy_goes);
    tcase_add_test(tests, a_column_that_two_others_undercut_is_fixed);
    tcase_add_test(tests, a_tiny_entry_does_not_fix_its_column);
    tcase_add_test(tests, a_chain_of_rules_leaves_nothing);
}
