/* The methods on numerically hard families: their answers, and one mean of their iterations. */
#include "core/kkt/kkt.h"
#include "core/methods/ipm/stall.h"
#include "tests/support/solving.h"
#include "tests/support/trials.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <stdlib.h>

enum {
    SEEDS = 100
};

static const Scenario AUTOMATIC[] = {
    {"auto", STARTED, {STATUS_INFEASIBLE, 15, 0, HABIT_DEPENDENT | HABIT_UNITS}},
    {"auto", PLAIN, {STATUS_INFEASIBLE, 15, 0, HABIT_FAR}},
    {"auto", STARTED, {STATUS_INFEASIBLE, 15, 0, HABIT_FAR}},
    {"auto", PLAIN, {STATUS_INFEASIBLE, 15, 0, HABIT_NEAR_PARALLEL | HABIT_FAR}},
    {"auto", ABSOLUTE, {STATUS_INFEASIBLE, 15, 30, HABIT_NEAR_PARALLEL | HABIT_BESIDE_LARGE}},
    {"auto", NO_PRESOLVE, {STATUS_INFEASIBLE, 15, 5, HABIT_FAR}},
    {"auto", ABSOLUTE, {STATUS_INFEASIBLE, 15, 5, HABIT_NEAR_PARALLEL | HABIT_UNITS}},
    {"auto", NO_PRESOLVE, {STATUS_INFEASIBLE, 15, 5, HABIT_NEAR_PARALLEL | HABIT_UNITS}},
    {"auto", PLAIN, {STATUS_INFEASIBLE, 45, 0, HABIT_DEPENDENT | HABIT_HUGE_SIDES}},
    {"auto", ABSOLUTE, {STATUS_INFEASIBLE, 45, 0, HABIT_FAR | HABIT_UNITS}},
    {"auto", PLAIN, {STATUS_INFEASIBLE, 45, 15, HABIT_FAR}},
    {"auto", PLAIN, {STATUS_OPTIMAL, 15, 0, HABIT_NEAR_PARALLEL | HABIT_FAR}},
    {"auto", NO_PRESOLVE, {STATUS_OPTIMAL, 15, 0, HABIT_TINY_ENTRIES}},
    {"auto", PLAIN, {STATUS_OPTIMAL, 15, 0, HABIT_TINY_ENTRIES}},
    {"auto", STARTED, {STATUS_OPTIMAL, 15, 30, HABIT_DEPENDENT | HABIT_PENALTIES}},
    {"auto", PLAIN, {STATUS_OPTIMAL, 15, 30, HABIT_HUGE_COSTS | HABIT_BESIDE_LARGE}},
    {"auto", NO_PRESOLVE, {STATUS_OPTIMAL, 15, 30, HABIT_LOOSE_BOUNDS}},
    {"auto", NO_PRESOLVE, {STATUS_OPTIMAL, 15, 30, HABIT_NO_INTERIOR | HABIT_BESIDE_LARGE}},
    {"auto", CROSSOVER, {STATUS_OPTIMAL, 15, 5, HABIT_FREE | HABIT_TINY_SIDES}},
    {"auto", NO_PRESOLVE, {STATUS_OPTIMAL, 15, 5, HABIT_HUGE_COSTS | HABIT_BIG_M}},
    {"auto", STARTED, {STATUS_OPTIMAL, 45, 0, HABIT_FREE | HABIT_HUGE_COSTS}},
    {"auto", CROSSOVER, {STATUS_OPTIMAL, 45, 0, HABIT_HUGE_COSTS | HABIT_TINY_SIDES}},
    {"auto", STARTED, {STATUS_OPTIMAL, 45, 0, HABIT_HUGE_COSTS | HABIT_TINY_SIDES}},
    {"auto", CROSSOVER, {STATUS_OPTIMAL, 45, 0, HABIT_NEAR_PARALLEL | HABIT_PENALTIES}},
    {"auto", PLAIN, {STATUS_OPTIMAL, 45, 0, HABIT_NO_INTERIOR | HABIT_UNITS}},
    {"auto", PLAIN, {STATUS_OPTIMAL, 45, 0, HABIT_PENALTIES}},
    {"auto", PLAIN, {STATUS_OPTIMAL, 45, 15, HABIT_NO_INTERIOR | HABIT_UNITS}},
    {"auto", PLAIN, {STATUS_OPTIMAL, 45, 90, HABIT_FAR | HABIT_HUGE_SIDES}},
    {"auto", PLAIN, {STATUS_UNBOUNDED, 15, 0, HABIT_HUGE_COSTS}},
    {"auto", PLAIN, {STATUS_UNBOUNDED, 15, 5, HABIT_HUGE_COSTS}},
    {"auto", PLAIN, {STATUS_UNBOUNDED, 45, 0, HABIT_HUGE_COSTS}},
    {"auto", PLAIN, {STATUS_UNBOUNDED, 45, 0, HABIT_HUGE_SIDES}},
    {"auto", NO_PRESOLVE, {STATUS_UNBOUNDED, 45, 90, HABIT_HUGE_SIDES | HABIT_TINY_COSTS}},
};

static const Scenario NAMED[] = {
    {"arc", ABSOLUTE, {STATUS_OPTIMAL, 45, 0, HABIT_FREE}},
    {"lagrangian", CROSSOVER, {STATUS_OPTIMAL, 15, 0, HABIT_NEAR_PARALLEL | HABIT_PENALTIES}},
    {"lagrangian", ABSOLUTE, {STATUS_OPTIMAL, 45, 0, HABIT_UNITS | HABIT_TINY_SIDES}},
    {"lagrangian", PLAIN, {STATUS_UNBOUNDED, 15, 30, HABIT_FAR}},
    {"long-step", ABSOLUTE, {STATUS_INFEASIBLE, 45, 90, HABIT_DEPENDENT | HABIT_NEAR_PARALLEL}},
    {"newton-barrier", PLAIN, {STATUS_OPTIMAL, 15, 0, HABIT_NEAR_PARALLEL | HABIT_TINY_ENTRIES}},
    {"newton-barrier", PLAIN, {STATUS_OPTIMAL, 15, 0, HABIT_NO_INTERIOR | HABIT_LOOSE_BOUNDS}},
    {"newton-barrier",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 15, 30, HABIT_LOOSE_BOUNDS | HABIT_CONCAVE | HABIT_TINY_COSTS}},
    {"newton-barrier", PLAIN, {STATUS_OPTIMAL, 15, 5, HABIT_CONCAVE | HABIT_TINY_COSTS}},
    {"newton-barrier", PLAIN, {STATUS_OPTIMAL, 15, 5, HABIT_NO_INTERIOR | HABIT_HUGE_COSTS}},
    {"pc", STARTED, {STATUS_OPTIMAL, 45, 15, HABIT_PENALTIES | HABIT_BESIDE_LARGE}},
    {"trust-region",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 15, 5, HABIT_NO_INTERIOR | HABIT_PENALTIES | HABIT_CONCAVE}},
    {"trust-region", CROSSOVER, {STATUS_OPTIMAL, 45, 0, HABIT_PENALTIES | HABIT_BESIDE_LARGE}},
    {"working-set", PLAIN, {STATUS_OPTIMAL, 15, 0, HABIT_NO_INTERIOR | HABIT_UNITS}},
    {"working-set", PLAIN, {STATUS_OPTIMAL, 15, 30, HABIT_PENALTIES | HABIT_UNITS}},
    {"working-set", STARTED, {STATUS_OPTIMAL, 45, 0, HABIT_NEAR_PARALLEL | HABIT_BIG_M}},
    {"working-set", PLAIN, {STATUS_UNBOUNDED, 15, 5, HABIT_DEPENDENT | HABIT_UNITS}},
};

static int first_seed(void)
{
    const char *given = getenv("CQP_FIRST_SEED");
    return given ? (int)strtol(given, NULL, 10) : 0;
}

static int unsolved(const Scenario *scenario)
{
    int count = 0;
    for (int seed = 0; seed < SEEDS; seed++)
        count += !scenario_solve(scenario, first_seed() + seed).solved;
    return count;
}

/* No claim may be wrong. Some members are beyond double precision: `auto` gives up on about 0.5% of the worst
 * family, and a crossover or a named method on 3%. At those rates, a limit fails on one range of seeds in
 * 10,000. */
START_TEST(auto_solves_each_family)
{
    ck_assert_int_le(unsolved(&AUTOMATIC[_i]), SEEDS / (AUTOMATIC[_i].options == CROSSOVER ? 9 : 20));
}
END_TEST

START_TEST(a_named_method_solves_each_family)
{
    ck_assert_int_le(unsolved(&NAMED[_i]), SEEDS / 9);
}
END_TEST

/* The gate on speed: the geometric mean of iterations + 1. RECORDED is that of 20 ranges of seeds, and
 * DEVIATION the standard deviation of its logarithm among them. */
START_TEST(the_mean_of_iterations_has_not_grown)
{
    static const double RECORDED = 10.45, DEVIATION = 0.0033;
    static const unsigned HABITS[] = {0,
                                      HABIT_DEPENDENT,
                                      HABIT_NO_INTERIOR,
                                      HABIT_NEAR_PARALLEL,
                                      HABIT_FREE,
                                      HABIT_LOOSE_BOUNDS,
                                      HABIT_PENALTIES,
                                      HABIT_HUGE_SIDES,
                                      HABIT_HUGE_COSTS,
                                      HABIT_UNITS,
                                      HABIT_BIG_M};
    double sum = 0.0;
    int count = 0;
    for (size_t k = 0; k < sizeof HABITS / sizeof *HABITS; k++)
        for (int seed = 0; seed < SEEDS; seed++, count++) {
            /* LPs and QPs; of the plain ones, a third is infeasible and a third unbounded. */
            static const Status STATUSES[] = {STATUS_OPTIMAL, STATUS_INFEASIBLE, STATUS_UNBOUNDED};
            Family family = {STATUSES[HABITS[k] ? 0 : seed % 3], 90, seed % 2 * 45, HABITS[k]};
            Attempt attempt = scenario_solve(&(Scenario){"auto", PLAIN, family}, first_seed() + count);
            sum += log(1.0 + (double)attempt.iterations);
        }
    ck_assert_double_le(exp(sum / count), RECORDED * exp(5.0 * DEVIATION));
}
END_TEST

/* At the solution (0, 0, 1), slack and multiplier of two bounds both vanish, and the gap is the square of the
 * error in x. */
START_TEST(a_degenerate_solution_gets_its_digits_from_arcs)
{
    enum {
        N = 200 /* the other columns keep `auto` from its dense method */
    };
    static double q[N][N] = {{2, 1, 0}, {1, 2, 1}, {0, 1, 2}}, c[N] = {0, -1, -2}, lo[N];
    Problem problem = problem_from_dense(&(DenseProblem){.n = N, .q = &q[0][0], .c = c, .col_lo = lo});
    Settings settings = settings_for(_i ? "arc" : "auto");
    settings.order = _i ? 2 : settings.order;
    Solution solution = expect_objective(&problem, &settings, NULL, -1.0);
    ck_assert_str_eq(solution.method, "arc");
    ck_assert_double_le(fabs(solution.point.x[0]) + fabs(solution.point.x[1]), 1e-6);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

static KktSize size_of_form(const Problem *problem)
{
    Kkt *kkt;
    ck_assert(!kkt_new(&problem->a, &problem->q, KKT_AUTO, (Resources){0}, &kkt));
    KktSize size = *kkt_size(kkt);
    kkt_free(kkt);
    return size;
}

START_TEST(a_dense_column_stays_out_of_the_normal_equations)
{
    Problem sparse, problem;
    plant_optimal(1, &(Shape){.m = 400, .n = 3000, .column_entries = 1}, &sparse, NULL);
    ck_assert(!problem_widen(&problem, &sparse, 1, sparse.m));
    for (int i = 0; i < problem.m; i++)
        sparse_append_entry(&problem.a, sparse.n, i, 1.0);
    KktSize size = size_of_form(&problem);
    ck_assert_int_eq(size.condensed, sparse.n);
    ck_assert_double_le(size.ldl.entries, problem.m);
    problem_free(&sparse);
    problem_free(&problem);
}
END_TEST

/* Three rows tie each column to the next. Either factor is so cheap that only one form is analysed. */
START_TEST(a_tall_chain_takes_the_augmented_system)
{
    enum {
        N = 30,
        M = 3 * (N - 1)
    };
    double a[M][N] = {0};
    for (int i = 0; i < M; i++) {
        a[i][i / 3] = 1.0;
        a[i][i / 3 + 1] = 1.0 + i % 3;
    }
    Problem problem = problem_from_dense(&(DenseProblem){.m = M, .n = N, .a = a[0]});
    KktSize size = size_of_form(&problem);
    ck_assert_int_eq(size.condensed, 0);
    ck_assert_double_le(size.ldl.entries, 4 * M); /* the normal equations have 5 in each row */
    problem_free(&problem);
}
END_TEST

START_TEST(modest_steps_enlarge_the_start_of_an_infeasible_qp_once)
{
    bool linear = _i == 1, feasible = _i == 2;
    Step step = {.alpha = {0.25, 0.25}, .before.relative.primal = feasible ? 0.0 : 1.0};
    StallWatch watch = stall_watch();
    int enlarged = 0;
    for (int k = 0; k < 20; k++)
        enlarged += stall_remedy(&watch, &step, linear, 1e-8) == REMEDY_ENLARGE;
    ck_assert_int_eq(enlarged, _i == 0);
}
END_TEST

START_TEST(short_steps_recentre_a_qp_only_short_of_the_tolerance)
{
    Step step = {.alpha = {0.01, 0.01}, .before.error = _i ? 1e-12 : 1e-4};
    StallWatch watch = stall_watch();
    bool recentred = false;
    for (int k = 0; k < 20; k++)
        recentred |= stall_remedy(&watch, &step, false, 1e-8) == REMEDY_RECENTRE;
    ck_assert(recentred == !_i);
}
END_TEST

/* Rounded data leave Q an eigenvalue of -1e-5, which counts as convex. */
START_TEST(the_null_space_method_shifts_a_rounded_hessian)
{
    Problem problem = problem_from_dense(&(DenseProblem){
        .n = 2, .q = (double[]){1, 1.00001, 1.00001, 1}, .c = (double[]){-1, 1}, .col_lo = (double[]){0, 0}});
    Settings settings = settings_for("null-space");
    expect_optimum(&problem, &settings, -0.5);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(heuristics)
{
    tcase_add_loop_test(tests, auto_solves_each_family, 0, sizeof AUTOMATIC / sizeof *AUTOMATIC);
    tcase_add_loop_test(tests, a_named_method_solves_each_family, 0, sizeof NAMED / sizeof *NAMED);
    tcase_add_test(tests, the_mean_of_iterations_has_not_grown);
    tcase_add_loop_test(tests, a_degenerate_solution_gets_its_digits_from_arcs, 0, 2);
    tcase_add_test(tests, a_dense_column_stays_out_of_the_normal_equations);
    tcase_add_test(tests, a_tall_chain_takes_the_augmented_system);
    tcase_add_loop_test(tests, modest_steps_enlarge_the_start_of_an_infeasible_qp_once, 0, 3);
    tcase_add_loop_test(tests, short_steps_recentre_a_qp_only_short_of_the_tolerance, 0, 2);
    tcase_add_test(tests, the_null_space_method_shifts_a_rounded_hessian);
}
