/* The dense dual active-set method, alone and as the first step of `auto`. */
#include "core/methods/active_set/dual/dual_set.h"
#include "tests/support/oracle.h"
#include "tests/support/solving.h"
#include "tests/support/trials.h"
#include "tests/unit/suites.h"

#include <string.h>

/* Calls of so many iterations, to the end. */
static Ending solve_in_slices(const Problem *problem, long slice, Point *point)
{
    Arena arena = {0};
    DualSet *set = dual_set_new(problem, &arena);
    ck_assert(set && !point_init(point, problem->m, problem->n));
    Ending ending = ENDING_LIMIT;
    for (long done = 0; ending == ENDING_LIMIT && done < 10000; done += slice) {
        ending = dual_set_solve(set, slice).ending;
        dual_set_report(set);
    }
    dual_set_get_point(set, point);
    arena_free(&arena);
    return ending;
}

/* Q is definite or of low rank, with and without degenerate sides. */
START_TEST(it_finds_the_planted_optimum_however_its_calls_are_cut)
{
    Problem problem;
    Point whole, sliced;
    Shape shape = {5 + _i, 30, 3, _i % 2 ? 90 : 8, _i % 3 * 0.2};
    double objective = plant_optimal(_i, &shape, &problem, NULL);
    ck_assert_int_eq(solve_in_slices(&problem, 10000, &whole), ENDING_CONVERGED);
    ck_assert_int_eq(solve_in_slices(&problem, 1, &sliced), ENDING_CONVERGED);
    ck_assert_mem_eq(whole.x, sliced.x, (2UL * problem.n + problem.m) * sizeof(double));
    OracleMeasures measures = oracle_measure(&problem, &whole);
    ck_assert_double_eq_tol(measures.objective, objective, 1e-10 * (1.0 + fabs(objective)));
    ck_assert_double_le(measures.relative_but_gap, 1e-11);
    point_free(&whole);
    point_free(&sliced);
    problem_free(&problem);
}
END_TEST

START_TEST(it_does_not_converge_without_a_solution)
{
    Problem problem;
    Point point;
    (_i % 2 ? plant_infeasible : plant_unbounded)(_i, &(Shape){15, 25, 3, 8, 0.0}, &problem);
    ck_assert_int_eq(solve_in_slices(&problem, 100, &point), ENDING_STALLED);
    Settings settings = settings_default();
    expect_certificate(&problem, &settings, _i % 2 ? STATUS_INFEASIBLE : STATUS_UNBOUNDED);
    point_free(&point);
    problem_free(&problem);
}
END_TEST

/* With each habit in turn. Whatever it leaves, the later steps solve. */
START_TEST(auto_claims_only_what_holds)
{
    int won = 0;
    for (int seed = 0; seed < 20; seed++) {
        Family family = {STATUS_OPTIMAL, 15, seed % 2 ? 45 : 5, 1U << _i & ~HABIT_CONCAVE};
        Attempt attempt = scenario_solve(&(Scenario){"auto", PLAIN, family}, seed);
        ck_assert(attempt.solved);
        won += strcmp(attempt.decisive.name, "dual-active-set") == 0;
    }
    ck_assert(won > 0 || 1U << _i > HABIT_CONCAVE);
}
END_TEST

/* At the solution (0, 0, 1), slack and multiplier of two bounds both vanish. */
START_TEST(a_degenerate_solution_has_all_its_digits)
{
    Problem problem = problem_from_dense(&(DenseProblem){.n = 3,
                                                         .q = (double[]){2, 1, 0, 1, 2, 1, 0, 1, 2},
                                                         .c = (double[]){0, -1, -2},
                                                         .col_lo = (double[]){0, 0, 0}});
    Settings settings = settings_default();
    Solution solution = expect_objective(&problem, &settings, NULL, -1.0);
    ck_assert_str_eq(solution.method, "dual-active-set");
    ck_assert_double_le(solution.point.x[0] + solution.point.x[1] + fabs(solution.point.x[2] - 1.0), 1e-15);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(dual_set)
{
    tcase_add_loop_test(tests, it_finds_the_planted_optimum_however_its_calls_are_cut, 0, 48);
    tcase_add_loop_test(tests, it_does_not_converge_without_a_solution, 0, 12);
    tcase_add_loop_test(tests, auto_claims_only_what_holds, 0, 16);
    tcase_add_test(tests, a_degenerate_solution_has_all_its_digits);
}
