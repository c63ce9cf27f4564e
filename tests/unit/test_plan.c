/* The plan as a pure function, and each of its fallbacks at work. */
#include "core/driver/steps.h"
#include "core/run/offer.h"
#include "core/run/run.h"
#include "core/run/stage.h"
#include "scripts/generate/families.h"
#include "tests/support/library.h"
#include "tests/support/trials.h"
#include "tests/unit/suites.h"

#include <stdio.h>
#include <string.h>

/* The names of the steps, with a blank after each. */
static const char *names_of(Features features, Settings settings)
{
    static char names[512];
    Plan plan = plan_make(&features, &settings);
    size_t used = 0;
    names[0] = '\0';
    for (int k = 0; k < plan.count; k++)
        used +=
            (size_t)snprintf(names + used, sizeof names - used, "%s ", step_name(&plan.steps[k], &settings));
    return names;
}

static bool begins(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

START_TEST(auto_begins_with_what_it_is_given)
{
    Settings settings = settings_default();
    Features lp = {.columns = 1000, .linear = true, .convex = true}, qp = {.columns = 1000, .convex = true};
    ck_assert_str_eq(names_of(qp, settings),
                     "pdhg pc polish pdhg polish certificate pc polish arc polish last-resort ");
    ck_assert(begins(names_of(lp, settings), "simplex pdhg pc pc crossover pc pdhg crossover "));
    Features small = {.rows = 500, .columns = 50, .q_entries = 50, .convex = true};
    ck_assert(begins(names_of(small, settings), "dual-active-set pdhg pc "));
    small.columns = 100;
    ck_assert(begins(names_of(small, settings), "pdhg "));
    small.q_entries = 10000;
    ck_assert(begins(names_of(small, settings), "dual-active-set "));
    small.rows = 1000000;
    ck_assert(begins(names_of(small, settings), "pdhg "));
    qp.has_start = lp.has_start = true;
    ck_assert(begins(names_of(qp, settings), "check warm-start pdhg "));
    lp.has_basis = true;
    ck_assert(begins(names_of(lp, settings), "simplex pdhg "));
    Features large = {.columns = PLAN_LARGE, .linear = true, .convex = true};
    ck_assert(plan_make(&large, &settings).steps[1].when == IF_LARGE);
    settings.no_crossover = true;
    ck_assert(plan_make(&large, &settings).steps[0].action == DO_PDHG);
}
END_TEST

START_TEST(a_vertex_has_a_budget_unless_it_is_asked_for_or_the_lp_is_small)
{
    Settings settings = settings_default();
    settings.basis = _i / 2;
    Features lp = {.columns = PLAN_SMALL + _i % 2, .linear = true, .convex = true};
    Plan plan = plan_make(&lp, &settings);
    const PlanStep *last = &plan.steps[plan.count - 1];
    ck_assert(last->action == DO_CROSSOVER && last->from == FROM_SOLUTION);
    ck_assert((last->budget.fraction > 0.0) == (_i == 1) && last->is_optional == !settings.basis);
}
END_TEST

static bool is_same_step(const PlanStep *a, const PlanStep *b)
{
    return a->action == b->action && a->form == b->form && a->from == b->from && a->when == b->when &&
           a->budget.fraction == b->budget.fraction && a->budget.earned == b->budget.earned;
}

/* For every method, with every combination of features and options. */
START_TEST(every_plan_keeps_the_rules)
{
    for (int k = 0; method_at(k); k++)
        for (unsigned bits = 0; bits < 1 << 11; bits++) {
            Features features = {
                5,         bits & 1 ? PLAN_LARGE : 5, 5, bits & 2, bits & 6, bits & 8, bits & 16,
                bits & 32, (bits & 1030) == 1028};
            Settings settings = settings_for(method_at(k)->name), limited;
            settings.crossover = bits & 64;
            settings.ranges = bits & 128;
            settings.nonconvex = bits & 256;
            settings.starts = bits & 512 ? 5 : 1;
            limited = settings;
            limited.max_iterations = 7;
            Plan plan = plan_make(&features, &settings), other = plan_make(&features, &limited);
            bool fits = features.convex ? features.linear || !method_at(k)->linear
                                        : settings.nonconvex && method_at(k)->local;
            bool holds = (plan.count > 0) == fits && !plan.refusal[0] == fits && plan.count == other.count &&
                         plan.count < MAX_PLAN_STEPS;
            for (int at = 0; at < plan.count; at++) {
                const PlanStep *step = &plan.steps[at];
                bool is_foreign = step->action >= DO_DENSE && step->action <= DO_LOCAL_SEARCH;
                holds &= is_same_step(step, &other.steps[at]) && (k == 0 || !is_foreign);
            }
            if (!holds)
                ck_abort_msg("method %s, combination %#x", method_at(k)->name, bits);
        }
}
END_TEST

static Solution solve_with(const Problem *problem, const Settings *settings, const Point *start, Cache *cache)
{
    Solution solution;
    solve(&(SolveRequest){problem, settings, start, .cache = cache}, &solution);
    return solution;
}

/* Frees both. */
static void expect_same_path(Solution a, Solution b)
{
    ck_assert(a.status == b.status && a.iterations == b.iterations && a.step_count == b.step_count);
    for (int k = 0; k < a.step_count; k++)
        ck_assert(a.steps[k].name == b.steps[k].name && a.steps[k].result.ending == b.steps[k].result.ending);
    ck_assert_mem_eq(a.point.x, b.point.x, (2UL * a.point.n + a.point.m) * sizeof(double));
    solution_free(&a);
    solution_free(&b);
}

START_TEST(the_program_and_the_library_take_the_same_path)
{
    Problem problem;
    Point start;
    Cache cache = {0};
    Settings settings = settings_default();
    plant_optimal(_i, &(Shape){40, 60, 3, _i % 2 * 30, 0.2}, &problem, &start);
    problem.c[_i] += 0.01 * _i * _i;
    const Point *given = _i % 3 ? &start : NULL;
    expect_same_path(solve_with(&problem, &settings, given, NULL),
                     solve_with(&problem, &settings, given, &cache));
    cache_free(&cache);
    point_free(&start);
    problem_free(&problem);
}
END_TEST

/* pc claims nothing, so the crossover has started from its pause. */
START_TEST(a_small_lp_crosses_over_before_pc_has_ended)
{
    Problem problem;
    double objective = plant_optimal(_i, &(Shape){.m = 150, .n = 300, .column_entries = 4}, &problem, NULL);
    Settings settings = settings_default();
    Solution solution = solve_with(&problem, &settings, NULL, NULL);
    ck_assert(solution_is_right(&problem, &settings, &solution, STATUS_OPTIMAL, objective) && solution.basis);
    ck_assert(solution.step_count == 2 && solution_step(&solution, "pc")->result.ending != ENDING_CONVERGED);
    ck_assert_str_eq(solution.method, "pc");
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* The trial of pdhg takes more steps than the limit, and loses. */
START_TEST(a_limit_that_is_not_reached_changes_nothing)
{
    Problem problem;
    ck_assert(!family_random(&(Member){.m = 2000, .n = 4000, .seed = 1}, &problem));
    Settings settings = settings_default();
    settings.no_crossover = true;
    Solution unlimited = solve_with(&problem, &settings, NULL, NULL);
    ck_assert(solution_step(&unlimited, "pdhg") && solution_step(&unlimited, "pc"));
    settings.max_iterations = unlimited.iterations;
    expect_same_path(unlimited, solve_with(&problem, &settings, NULL, NULL));
    problem_free(&problem);
}
END_TEST

static const struct {
    const char *step;
    Scenario scenario;
} FALLBACKS[] = {
    {"polish", {"auto", ABSOLUTE, {STATUS_OPTIMAL, 69, 138, HABIT_DEPENDENT | HABIT_NO_INTERIOR}}},
    {"polish", {"pc", ABSOLUTE, {STATUS_OPTIMAL, 15, 0, HABIT_NEAR_PARALLEL | HABIT_FREE}}},
    {"simplex", {"auto", NO_PRESOLVE, {STATUS_OPTIMAL, 45, 0, HABIT_BIG_M | HABIT_BESIDE_LARGE}}},
    {"crossover", {"auto", NO_PRESOLVE, {STATUS_OPTIMAL, 45, 0, HABIT_TINY_SIDES | HABIT_BESIDE_LARGE}}},
    {"pc", {"auto", ABSOLUTE, {STATUS_OPTIMAL, 69, 138, HABIT_TINY_ENTRIES | HABIT_TINY_COSTS}}},
    {"pc", {"pc", ABSOLUTE, {STATUS_OPTIMAL, 45, 0, HABIT_UNITS | HABIT_TINY_SIDES}}},
    {"arc", {"auto", NO_PRESOLVE, {STATUS_OPTIMAL, 45, 15, HABIT_TINY_COSTS | HABIT_BESIDE_LARGE}}},
    {"arc", {"arc", STARTED, {STATUS_OPTIMAL, 15, 0, HABIT_NO_INTERIOR | HABIT_TINY_ENTRIES}}},
    {"last-resort", {"auto", PLAIN, {STATUS_OPTIMAL, 45, 0, HABIT_NEAR_PARALLEL | HABIT_FAR}}},
    {"certificate", {"auto", NO_PRESOLVE, {STATUS_UNBOUNDED, 15, 0, HABIT_DEPENDENT | HABIT_HUGE_SIDES}}},
    {"certificate", {"auto", NO_PRESOLVE, {STATUS_UNBOUNDED, 15, 30, HABIT_DEPENDENT | HABIT_TINY_COSTS}}},
    {"certificate", {"arc", PLAIN, {STATUS_UNBOUNDED, 15, 5, HABIT_DEPENDENT}}},
    {"working-set", {"auto", CROSSOVER, {STATUS_OPTIMAL, 15, 5, HABIT_DEPENDENT | HABIT_CONCAVE}}},
};

/* Rounding decides which seeds need it, so the search goes on until one does. No claim on the way is wrong.
 */
START_TEST(each_fallback_solves_what_the_steps_before_it_cannot)
{
    bool found = false;
    for (int seed = 0; seed < 1000 && (seed < 16 || !found); seed++) {
        Attempt attempt = scenario_solve(&FALLBACKS[_i].scenario, seed);
        const StepRecord *step = &attempt.decisive;
        bool is_own_method = strcmp(FALLBACKS[_i].step, "pc") == 0 || strcmp(FALLBACKS[_i].step, "arc") == 0;
        found |= attempt.solved && step->name && strcmp(step->name, FALLBACKS[_i].step) == 0 &&
                 (step->is_fallback || !is_own_method);
    }
    ck_assert(found);
}
END_TEST

/* min x with x >= 1, where a dual residual of 5e-9 holds only to reduced accuracy. The method here never does
 * better. */
START_TEST(the_search_for_full_accuracy_has_an_end)
{
    Problem problem = problem_from_dense(
        &(DenseProblem){.m = 1, .n = 1, .c = (double[]){1}, .a = (double[]){1}, .row_lo = (double[]){1}});
    Settings settings = settings_default();
    double all[] = {1.0, 1.0 + 5e-9, 0.0};
    Prepared prepared = {0};
    Run run;
    Kkt *kkt;
    Solution solution;
    run_open(&run, &(RunSetup){.problem = &problem, .convexity = CONVEX, .settings = &settings});
    ck_assert(!prepared_build(&prepared, &problem, (Preparation){0}, (Resources){0}, NULL));
    ck_assert(!run_attach(&run, &prepared, NULL));
    Task task = run_task(&run);
    stage_begin(&task, &(Stage){"pc", 10000000, NULL});
    ck_assert(!task_kkt(&task, &kkt) &&
              !offer_solution(&task, &(Point){1, 1, all, all + 1, all + 2}).accepted);
    while (stage_next_iteration(&task))
        continue;
    ck_assert(!run.counter.stage_reached);
    run_settle(&run);
    run_close(&run, &solution);
    ck_assert(solution.status == STATUS_OPTIMAL && strstr(solution.message, "reduced accuracy"));
    solution_free(&solution);
    prepared_free(&prepared);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(plan)
{
    tcase_add_test(tests, auto_begins_with_what_it_is_given);
    tcase_add_loop_test(tests, a_vertex_has_a_budget_unless_it_is_asked_for_or_the_lp_is_small, 0, 4);
    tcase_add_test(tests, every_plan_keeps_the_rules);
    tcase_add_loop_test(tests, the_program_and_the_library_take_the_same_path, 0, 18);
    tcase_add_loop_test(tests, a_small_lp_crosses_over_before_pc_has_ended, 0, 3);
    tcase_add_test(tests, a_limit_that_is_not_reached_changes_nothing);
    tcase_add_test(tests, the_search_for_full_accuracy_has_an_end);
    tcase_add_loop_test(tests, each_fallback_solves_what_the_steps_before_it_cannot, 0,
                        sizeof FALLBACKS / sizeof *FALLBACKS);
}
