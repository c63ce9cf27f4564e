/* Right answers on models as people write them: with penalties, big-M, odd units and cancelling terms. */
#include "linalg/random.h"
#include "tests/support/habits.h"
#include "tests/support/oracle.h"
#include "tests/support/solving.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <string.h>

enum {
    SEEDS = 6
};

/* The size of an ordinary value and of an ordinary objective. */
typedef struct {
    double value, objective;
} Ordinary;

/* Within its bounds exactly, its rows by their own terms, and its objective without the constant. */
static Solution expect_right(const Problem *problem, const Settings *settings, double objective,
                             Ordinary unit)
{
    Notes notes;
    Solution solution = solve_noted(problem, settings, NULL, &notes);
    ck_assert_str_eq(status_name(solution.status), "optimal");
    for (int j = 0; j < problem->n; j++)
        ck_assert(solution.point.x[j] >= problem->col_lo[j] && solution.point.x[j] <= problem->col_up[j]);
    ck_assert_double_le(oracle_violation(problem, solution.point.x, unit.value), 1e-7);
    Problem bare = *problem;
    bare.constant = 0.0;
    OracleMeasures measures = oracle_measure(&bare, &solution.point);
    ck_assert_double_eq_tol(measures.objective, objective,
                            1e-6 * (fabs(objective) + unit.objective) + 1e-15 * measures.objective_terms);
    return solution;
}

static void expect_answer(const Problem *problem, const Settings *settings, Status status, double objective,
                          Ordinary unit)
{
    Notes notes;
    Solution solution = status == STATUS_OPTIMAL ? expect_right(problem, settings, objective, unit)
                                                 : solve_noted(problem, settings, NULL, &notes);
    ck_assert_str_eq(status_name(solution.status), status_name(status));
    solution_free(&solution);
}

static Settings settings_of_case(int k)
{
    Settings settings = settings_for((const char *[]){"auto", "auto", "pc", "arc"}[k % 4]);
    settings.presolve = k % 4 != 1;
    return settings;
}

static const struct {
    unsigned habits;
    bool any_status;
    Ordinary unit;
} HABITS[] = {
    {0, true, {1, 1}},
    {HABIT_PENALTIES, false, {1, 1}},
    {HABIT_BIG_M, false, {1, 1}},
    {HABIT_LOOSE_BOUNDS, false, {1, 1}},
    {HABIT_TINY_ENTRIES, false, {1, 1}},
    {HABIT_PENALTIES | HABIT_LOOSE_BOUNDS | HABIT_UNITS, false, {0x1p-12, 1}},
    {HABIT_BESIDE_LARGE, true, {1, 1}},
    {HABIT_TINY_COSTS, true, {1, 0x1p-34}},
    {HABIT_TINY_SIDES, true, {0x1p-30, 0x1p-30}},
    {HABIT_HUGE_SIDES | HABIT_TINY_COSTS, true, {1, 1e-4}},
    {HABIT_BESIDE_LARGE | HABIT_UNITS, true, {0x1p-12, 1}},
};

/* Every other model also has a huge constant. */
START_TEST(no_habit_changes_the_answer)
{
    static const Status statuses[] = {STATUS_OPTIMAL, STATUS_INFEASIBLE, STATUS_UNBOUNDED};
    int habit = _i / 4;
    Settings settings = settings_of_case(_i);
    for (int k = 0; k < (HABITS[habit].any_status ? 3 : 1) * SEEDS; k++) {
        Problem problem;
        Family family = {statuses[k / SEEDS], 24, k % 3 * 8, HABITS[habit].habits};
        double objective = family_draw(&family, k, &problem) - problem.constant;
        problem.constant += k % 2 * 1e12;
        expect_answer(&problem, &settings, family.status, objective, HABITS[habit].unit);
        problem_free(&problem);
    }
}
END_TEST

/* Three tasks of an hour, in Unix seconds, with a deadline one second early or just in time. */
START_TEST(a_second_counts_among_time_stamps)
{
    bool early = _i / 4;
    double now = 1.7e9, end = now + 3 * 3600 - early;
    Problem problem =
        problem_from_dense(&(DenseProblem){.m = 3,
                                           .n = 4,
                                           .c = (double[]){-1, 0, 0, 1},
                                           .a = (double[]){-1, 1, 0, 0, 0, -1, 1, 0, 0, 0, -1, 1},
                                           .row_lo = (double[]){3600, 3600, 3600},
                                           .col_lo = (double[]){now, now, now, now},
                                           .col_up = (double[]){end, end, end, end}});
    Settings settings = settings_of_case(_i);
    expect_answer(&problem, &settings, early ? STATUS_INFEASIBLE : STATUS_OPTIMAL, 10800.0, (Ordinary){1, 1});
    problem_free(&problem);
}
END_TEST

/* Two stocks feed each other, and grow by 4.5 in each of 20 periods: at least so much, or at most. Without
 * presolve the solve may give up, but it claims nothing false. */
START_TEST(a_far_solution_is_no_ray)
{
    enum {
        M = 40,
        N = M + 2
    };
    bool least = _i / 4;
    double a[M][N] = {0}, c[N] = {0}, sides[M] = {0}, lo[N] = {0}, up[N];
    vector_fill(N, up, INFINITY);
    vector_fill(2, least ? lo : up, 1.0);
    vector_fill(2, c + M, least ? 1.0 : -1.0);
    for (int i = 0; i < M; i++)
        a[i][i] = -4.0, a[i][i ^ 1] = -0.5, a[i][i + 2] = 1.0;
    Problem problem = problem_from_dense(
        &(DenseProblem){M, N, NULL, c, a[0], least ? sides : NULL, least ? NULL : sides, lo, up});
    Settings settings = settings_of_case(_i);
    Notes notes;
    Solution solution = solve_noted(&problem, &settings, NULL, &notes);
    if (settings.presolve || solution.status != STATUS_INACCURATE)
        expect_answer(&problem, &settings, STATUS_OPTIMAL, 2.0 * c[M] * pow(4.5, M / 2.0), (Ordinary){1, 1});
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* Growth needs a trace of each pool, and is held within 1e-7 of its maximum. What is left of the uptake of 10
 * may be wasted. */
START_TEST(a_thin_flux_range_is_found)
{
    enum {
        M = 12,
        UPTAKE = M - 1,
        WASTE,
        GROWTH,
        N
    };
    Random random = {_i};
    double a[M][N] = {0}, c[N] = {[WASTE] = -1e6}, zeros[M] = {0}, lo[N] = {0}, up[N], price[M] = {1.0};
    double need = 0.0;
    vector_fill(N, up, 1000.0);
    up[UPTAKE] = 10.0, a[0][UPTAKE] = 1.0, a[0][WASTE] = -1.0;
    for (int i = 1; i < M; i++) {
        int from = random_below(&random, i);
        a[i][i - 1] = 1.0;
        a[from][i - 1] = -random_between(&random, 0.5, 3.0);
        price[i] = -a[from][i - 1] * price[from];
        a[i][GROWTH] = i == 1 ? -1.0 : -pow(10.0, random_between(&random, -7.0, 0.0));
        need -= a[i][GROWTH] * price[i];
    }
    lo[GROWTH] = (1.0 - 1e-7) * 10.0 / need;
    Problem problem = problem_from_dense(&(DenseProblem){M, N, NULL, c, a[0], zeros, zeros, lo, up});
    Settings settings = settings_of_case(_i);
    expect_answer(&problem, &settings, STATUS_OPTIMAL, -1.0, (Ordinary){1e-7, 1});
    problem_free(&problem);
}
END_TEST

enum {
    DEGREES = 6,
    SAMPLES = 16
};

/* Least squares on the powers of 1/16 .. 1, with exact data: the polynomial x, and slopes z at its zeros. */
static Problem polynomial_fit(const double *x, const double *z, double size)
{
    double q[DEGREES][DEGREES] = {0}, c[DEGREES], zeros[DEGREES] = {0};
    for (int t = 1; t <= SAMPLES; t++)
        for (int k = 0; k < DEGREES * DEGREES; k++) {
            int i = k / DEGREES, j = k % DEGREES;
            q[i][j] += size * pow((double)t / SAMPLES, i + j);
        }
    for (int j = 0; j < DEGREES; j++)
        c[j] = z[j] - vector_dot(DEGREES, q[j], x);
    Problem problem = problem_from_dense(&(DenseProblem){.n = DEGREES, .q = q[0], .c = c, .col_lo = zeros});
    problem.constant = -vector_dot(DEGREES, c, x) / 2.0;
    return problem;
}

/* The objective is so flat that the measures allow an error of 1e-3. */
START_TEST(a_polynomial_fit_gets_its_coefficients)
{
    Random random = {_i};
    double x[DEGREES] = {0}, z[DEGREES] = {0};
    for (int j = 0; j < DEGREES; j++)
        if (j > 1 && random_below(&random, 3) == 0)
            z[j] = ldexp(1.0, -14 - random_below(&random, 8));
        else
            x[j] = ldexp(1.0, -random_below(&random, 2 * j + 1));
    Problem problem = polynomial_fit(x, z, 1.0);
    problem.constant = 0.0;
    Settings settings = settings_for("auto");
    Solution solution = expect_objective(&problem, &settings, NULL, NAN);
    for (int j = 0; j < DEGREES; j++)
        ck_assert_double_eq_tol(solution.point.x[j], x[j], 3e-5);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* Terms of 1e11 cancel to zero. */
START_TEST(an_exact_fit_is_no_stall)
{
    Problem problem = polynomial_fit((double[]){1, 2, 3, 1, 2, 3}, (double[DEGREES]){0}, 0x1p30);
    Settings settings = settings_of_case(_i);
    Notes notes;
    Solution solution = solve_noted(&problem, &settings, NULL, &notes);
    ck_assert_str_eq(status_name(solution.status), "optimal");
    ck_assert_str_eq(solution.message, "");
    ck_assert_double_eq_tol(solution.measures.objective, 0.0, 1e-3);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* An L1 fit to a polynomial with one outlier, which it passes over. */
START_TEST(an_l1_fit_on_raw_powers_is_solved)
{
    enum {
        M = 24,
        N = DEGREES + 2 * M
    };
    Random random = {_i};
    double a[M][N] = {0}, b[M], c[N], lo[N], x[DEGREES];
    for (int j = 0; j < N; j++)
        c[j] = j >= DEGREES, lo[j] = j < DEGREES ? -INFINITY : 0.0;
    for (int j = 0; j < DEGREES; j++)
        x[j] = ldexp(random_below(&random, 9) - 4.0, -3 * j);
    for (int i = 0; i < M; i++) {
        for (int j = 0; j < DEGREES; j++)
            a[i][j] = pow(i + 1.0, j);
        a[i][DEGREES + i] = 1.0, a[i][DEGREES + M + i] = -1.0;
        b[i] = vector_dot(DEGREES, a[i], x) + 0.25 * (i == M / 2);
    }
    Problem problem = problem_from_dense(&(DenseProblem){M, N, NULL, c, a[0], b, b, lo, NULL});
    Settings settings = settings_of_case(_i);
    expect_answer(&problem, &settings, STATUS_OPTIMAL, 0.25, (Ordinary){1, 1});
    problem_free(&problem);
}
END_TEST

/* Q has an eigenvalue of -1e-5, which passes for rounding. On a wide box, the corners are lower than 0 by 10.
 */
START_TEST(a_saddle_within_the_allowance_is_not_optimal)
{
    bool boxed = _i % 2;
    Problem problem = problem_from_dense(&(DenseProblem){.n = 2,
                                                         .q = (double[]){1, 1.00001, 1.00001, 1},
                                                         .col_lo = boxed ? (double[]){-1e3, -1e3} : NULL,
                                                         .col_up = boxed ? (double[]){1e3, 1e3} : NULL});
    Settings settings = settings_for("auto");
    settings.nonconvex = _i / 2;
    Notes notes;
    Solution solution = solve_noted(&problem, &settings, NULL, &notes);
    ck_assert_str_eq(status_name(solution.status), !settings.nonconvex ? "unsupported"
                                                   : boxed             ? "local_optimal"
                                                                       : "unbounded");
    ck_assert(settings.nonconvex || strstr(solution.message, "--nonconvex"));
    ck_assert(solution.status != STATUS_LOCAL_OPTIMAL || fabs(solution.measures.objective + 10.0) < 1e-5);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* min x0 x1 with x0 in [-2, -1] and x1 >= 0. */
START_TEST(a_bilinear_objective_is_unbounded)
{
    Problem problem = problem_from_dense(&(DenseProblem){.n = 2,
                                                         .q = (double[]){0, 1, 1, 0},
                                                         .col_lo = (double[]){-2, 0},
                                                         .col_up = (double[]){-1, INFINITY}});
    Settings settings = settings_for((const char *[]){"auto", "working-set", "newton-barrier"}[_i]);
    settings.nonconvex = true;
    expect_answer(&problem, &settings, STATUS_UNBOUNDED, NAN, (Ordinary){1, 1});
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(numerics)
{
    tcase_add_loop_test(tests, no_habit_changes_the_answer, 0, 4 * sizeof HABITS / sizeof *HABITS);
    tcase_add_loop_test(tests, a_second_counts_among_time_stamps, 0, 8);
    tcase_add_loop_test(tests, a_far_solution_is_no_ray, 0, 8);
    tcase_add_loop_test(tests, a_thin_flux_range_is_found, 0, 16);
    tcase_add_loop_test(tests, a_polynomial_fit_gets_its_coefficients, 0, 60);
    tcase_add_loop_test(tests, an_exact_fit_is_no_stall, 0, 4);
    tcase_add_loop_test(tests, an_l1_fit_on_raw_powers_is_solved, 0, 8);
    tcase_add_loop_test(tests, a_saddle_within_the_allowance_is_not_optimal, 0, 4);
    tcase_add_loop_test(tests, a_bilinear_objective_is_unbounded, 0, 3);
}
