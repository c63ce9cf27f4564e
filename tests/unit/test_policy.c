/* Each step of core/driver/policy.c, and both guards of the verifier. `make ablate` shows that these fail
 * without. */
#include "core/verify/verifier.h"
#include "tests/support/solving.h"
#include "tests/support/trials.h"
#include "tests/unit/suites.h"

#include <math.h>

static const Trial TRIALS[] = {
    {"polish",
     "auto",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 15, 0, HABIT_DEPENDENT | HABIT_PENALTIES},
     0,
     8,
     103,
     "Polishing"},
    {"polish-after-retry", "auto", ABSOLUTE, {STATUS_OPTIMAL, 45, 90, HABIT_UNITS}, 0, 8, 165, "Polishing"},
    {"polish-after-named-retry",
     "pc",
     PLAIN,
     {STATUS_OPTIMAL, 45, 0, HABIT_DEPENDENT | HABIT_PENALTIES},
     0,
     8,
     591,
     "Polishing"},
    {"retry-augmented",
     "auto",
     STARTED,
     {STATUS_OPTIMAL, 15, 0, HABIT_TINY_ENTRIES},
     0,
     8,
     104,
     "on the augmented system"},
    {"retry-far",
     "auto",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 15, 5, HABIT_FREE | HABIT_PENALTIES},
     0,
     8,
     299,
     "from a far point"},
    {"retry-unscaled",
     "auto",
     ABSOLUTE,
     {STATUS_OPTIMAL, 15, 30, HABIT_NEAR_PARALLEL},
     0,
     8,
     426,
     "without scaling"},
    {"retry-without-presolve",
     "pc",
     PLAIN,
     {STATUS_OPTIMAL, 45, 0, HABIT_DEPENDENT | HABIT_PENALTIES},
     0,
     8,
     591,
     "again without presolve"},
    {"retry-without-start",
     "arc",
     STARTED,
     {STATUS_OPTIMAL, 15, 5, HABIT_DEPENDENT | HABIT_HUGE_SIDES},
     0,
     8,
     272,
     "led to a stall"},
    {"last-resort",
     "auto",
     PLAIN,
     {STATUS_OPTIMAL, 45, 0, HABIT_NEAR_PARALLEL | HABIT_FAR},
     2,
     1,
     167,
     "last resort"},
    {"nearly-solved",
     "auto",
     ABSOLUTE,
     {STATUS_OPTIMAL, 15, 0, HABIT_NEAR_PARALLEL | HABIT_FREE},
     0,
     8,
     59,
     NULL},
    {"least-point-first",
     "auto",
     NO_PRESOLVE,
     {STATUS_UNBOUNDED, 15, 0, HABIT_DEPENDENT | HABIT_HUGE_SIDES},
     0,
     8,
     88,
     "Looking for"},
    {"least-violations",
     "auto",
     NO_PRESOLVE,
     {STATUS_INFEASIBLE, 15, 30, HABIT_NEAR_PARALLEL},
     0,
     8,
     157,
     "Looking for"},
    {"ray-problem", "arc", PLAIN, {STATUS_UNBOUNDED, 15, 5, HABIT_DEPENDENT}, 0, 8, 279, "Looking for"},
    {"warm-start-residual",
     "auto",
     STARTED,
     {STATUS_OPTIMAL, 15, 0, HABIT_DEPENDENT | HABIT_FREE},
     0,
     8,
     15,
     "too far off"},
    {"warm-start-budget",
     "auto",
     STARTED,
     {STATUS_OPTIMAL, 15, 0, HABIT_NO_INTERIOR | HABIT_UNITS},
     0,
     8,
     63,
     "within its budget"},
    {"local-working-set-first",
     "auto",
     STARTED,
     {STATUS_OPTIMAL, 15, 30, HABIT_HUGE_SIDES | HABIT_CONCAVE},
     0,
     8,
     217,
     "working-set"},
    {"local-working-set-last",
     "auto",
     ABSOLUTE,
     {STATUS_OPTIMAL, 45, 15, HABIT_DEPENDENT | HABIT_CONCAVE},
     0,
     8,
     571,
     "working-set"},
    {"crossover-working-set",
     "auto",
     CROSSOVER,
     {STATUS_OPTIMAL, 15, 5, HABIT_DEPENDENT | HABIT_CONCAVE},
     0,
     8,
     190,
     "working-set"},
};

START_TEST(each_step_solves_what_those_before_it_cannot)
{
    trial_run(&TRIALS[_i]);
}
END_TEST

/* min cost (x0 + x1) with x0, x1 >= 0 and x2 = 1e9. That last hides any violation from the relative measure.
 */
static Problem hiding_problem(double cost)
{
    return problem_from_dense(&(DenseProblem){.n = 3,
                                              .c = (double[]){cost, cost, 0},
                                              .col_lo = (double[]){0, 0, 1e9},
                                              .col_up = (double[]){INFINITY, INFINITY, 1e9}});
}

/* Both starts meet the three measures. The first violates a bound by 0.5. In the second, a tiny violation
 * cancels a complementarity of 5e-3 in the gap. */
START_TEST(the_guards_refuse_a_start_that_meets_the_measures)
{
    double cost = _i ? 1000.0 : 0.0, off = _i ? 5e-6 : 0.5;
    double values[] = {off, -off, 1e9, cost, cost, 0.0};
    Point start = {0, 3, values, values + 3, values + 3};
    Problem problem = hiding_problem(cost);
    Arena arena = {0};
    Verifier verifier = verifier_new(&problem, (Tolerances){.relative = 1e-8}, true, (Resources){0}, &arena);
    Verdict verdict = verify_solution(&verifier, &start, STANDARD_LIMIT);
    ck_assert_double_le(residuals_largest(&verdict.measures.relative), 1e-8);
    ck_assert_int_eq(verdict.holds, _i == 0); /* the last resort lets the first pass */

    Settings settings = settings_for("auto");
    Solution solution = expect_objective(&problem, &settings, &start, 0.0);
    ck_assert_double_ge(solution.point.x[1], -1e-12);
    solution_free(&solution);
    arena_free(&arena);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(policy)
{
    tcase_add_loop_test(tests, each_step_solves_what_those_before_it_cannot, 0,
                        sizeof TRIALS / sizeof *TRIALS);
    tcase_add_loop_test(tests, the_guards_refuse_a_start_that_meets_the_measures, 0, 2);
}
