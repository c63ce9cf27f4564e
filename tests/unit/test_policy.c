/* Each step of core/driver/policy.c. `make ablate` shows that these fail without. */
#include "core/run/offer.h"
#include "core/run/run.h"
#include "core/run/stage.h"
#include "tests/support/solving.h"
#include "tests/support/trials.h"
#include "tests/unit/suites.h"

#include <math.h>

static const Trial TRIALS[] = {
    {"polish",
     "auto",
     STARTED,
     {STATUS_OPTIMAL, 45, 15, HABIT_NEAR_PARALLEL | HABIT_LOOSE_BOUNDS},
     0,
     8,
     186,
     "Polishing"},
    {"polish-after-retry",
     "auto",
     ABSOLUTE,
     {STATUS_OPTIMAL, 45, 90, HABIT_DEPENDENT | HABIT_NO_INTERIOR},
     0,
     8,
     177,
     "Polishing"},
    {"polish-after-named-retry",
     "pc",
     ABSOLUTE,
     {STATUS_OPTIMAL, 15, 0, HABIT_NEAR_PARALLEL | HABIT_FREE},
     0,
     8,
     70,
     "Polishing"},
    {"simplex-after-stall",
     "auto",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 45, 0, HABIT_BIG_M | HABIT_BESIDE_LARGE},
     0,
     8,
     620,
     "with the simplex method"},
    {"crossover-after-stall",
     "auto",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 45, 0, HABIT_TINY_SIDES | HABIT_BESIDE_LARGE},
     0,
     8,
     227,
     "stalled near a solution"},
    {"retry-extended",
     "auto",
     ABSOLUTE,
     {STATUS_OPTIMAL, 45, 90, HABIT_TINY_ENTRIES | HABIT_TINY_COSTS},
     0,
     8,
     171,
     "extended precision"},
    {"retry-far",
     "auto",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 45, 15, HABIT_TINY_COSTS | HABIT_BESIDE_LARGE},
     0,
     8,
     935,
     "from a far point"},
    {"retry-named",
     "pc",
     ABSOLUTE,
     {STATUS_OPTIMAL, 45, 0, HABIT_UNITS | HABIT_TINY_SIDES},
     0,
     8,
     281,
     "extended precision"},
    {"retry-without-start",
     "arc",
     STARTED,
     {STATUS_OPTIMAL, 15, 0, HABIT_NO_INTERIOR | HABIT_TINY_SIDES},
     0,
     8,
     190,
     "led to a stall"},
    {"last-resort",
     "auto",
     PLAIN,
     {STATUS_OPTIMAL, 45, 0, HABIT_NEAR_PARALLEL | HABIT_FAR},
     2,
     1,
     167,
     "last resort"},
    {"close-retries-first",
     "auto",
     NO_PRESOLVE,
     {STATUS_OPTIMAL, 45, 15, HABIT_NEAR_PARALLEL | HABIT_HUGE_SIDES},
     0,
     8,
     160,
     NULL},
    {"least-point-first",
     "auto",
     NO_PRESOLVE,
     {STATUS_UNBOUNDED, 15, 0, HABIT_DEPENDENT | HABIT_HUGE_SIDES},
     0,
     8,
     99,
     "Looking for"},
    {"least-point-last",
     "arc",
     STARTED,
     {STATUS_UNBOUNDED, 45, 90, HABIT_NEAR_PARALLEL | HABIT_HUGE_SIDES},
     0,
     8,
     555,
     "Looking for"},
    {"least-violations",
     "auto",
     NO_PRESOLVE,
     {STATUS_UNBOUNDED, 15, 30, HABIT_DEPENDENT | HABIT_TINY_COSTS},
     0,
     8,
     150,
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

/* min x with x >= 1, where a dual residual of 5e-9 is close but not clear. The method here never does better.
 */
START_TEST(looking_harder_at_a_close_point_has_an_end)
{
    Problem problem = problem_from_dense(
        &(DenseProblem){.m = 1, .n = 1, .c = (double[]){1}, .a = (double[]){1}, .row_lo = (double[]){1}});
    Settings settings = settings_default();
    double all[] = {1.0, 1.0 - 5e-9, 0.0};
    Prepared prepared = {0};
    Run run;
    Kkt *kkt;
    Solution solution;
    run_open(&run, &(RunSetup){.problem = &problem, .convexity = CONVEX, .settings = &settings});
    ck_assert(!prepared_build(&prepared, &problem, (Preparation){0}, (Resources){0}, NULL));
    run_attach(&run, &prepared, NULL);
    Task task = run_task(&run);
    stage_begin(&task, &(Stage){"pc", 10000000, NULL});
    ck_assert(!task_kkt(&task, &kkt) &&
              !offer_solution(&task, &(Point){1, 1, all, all + 1, all + 2}).accepted);
    run_accept_close(&run);
    ck_assert(!run_is_over(&run));
    while (stage_next_iteration(&task))
        continue;
    run_accept_close(&run);
    run_close(&run, &solution);
    ck_assert(solution.status == STATUS_OPTIMAL && !solution.message[0]);
    solution_free(&solution);
    prepared_free(&prepared);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(policy)
{
    tcase_add_test(tests, looking_harder_at_a_close_point_has_an_end);
    tcase_add_loop_test(tests, each_step_solves_what_those_before_it_cannot, 0,
                        sizeof TRIALS / sizeof *TRIALS);
}
