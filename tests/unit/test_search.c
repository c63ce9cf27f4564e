/* Branch and cut, against enumeration and with a known optimum in hand. */
#include "core/driver/integer.h"
#include "tests/support/allocations.h"
#include "tests/support/enumeration.h"
#include "tests/support/files.h"
#include "tests/support/solving.h"
#include "tests/unit/suites.h"

#include <stdlib.h>
#include <string.h>

static Solution search(const Model *model, Settings settings, const Point *start, Witness *witness)
{
    Solution solution;
    solve_discrete(&(SolveRequest){&model->problem, &settings, .start = start}, &model->discrete, witness,
                   &solution);
    return solution;
}

static void expect_answer(const Model *model, Solution solution, double best, int seed)
{
    Status status = best == INFINITY    ? STATUS_INFEASIBLE
                    : best == -INFINITY ? STATUS_UNBOUNDED
                                        : STATUS_OPTIMAL;
    ck_assert_msg(solution.status == status, "seed %d: %s, not %s", seed, status_name(solution.status),
                  status_name(status));
    ck_assert_msg(status == STATUS_INFEASIBLE || meets_discrete_model(model, solution.point.x),
                  "seed %d: a false point", seed);
    double room = 1e-6 * fabs(best - model->problem.constant) + 1e-7;
    ck_assert_msg(status != STATUS_OPTIMAL ||
                      (fabs(solution.measures.objective - best) <= room &&
                       solution.bound <= best + 0.1 * room && solution.bound >= best - 2.0 * room),
                  "seed %d: %.12g with the bound %.12g, not %.12g", seed, solution.measures.objective,
                  solution.bound, best);
    solution_free(&solution);
}

static void expect_kept(const Model *model, const double *x, double best, int seed)
{
    Witness witness = {x, best, NULL, false};
    Solution solution = search(model, settings_default(), NULL, &witness);
    ck_assert_msg(!witness.fault && !witness.is_lost, "seed %d: lost by %s", seed, witness.fault);
    solution_free(&solution);
}

enum {
    SEEDS = 40
};

START_TEST(small_models_agree_with_enumeration)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        Model model = small_discrete_model(seed, _i);
        double x[16], best = enumerate(&model, x);
        Settings settings = settings_default();
        expect_answer(&model, search(&model, settings, NULL, NULL), best, seed);
        settings.presolve = false;
        expect_answer(&model, search(&model, settings, NULL, NULL), best, seed);
        if (isfinite(best))
            expect_kept(&model, x, best, seed);
        ck_assert_msg(model_round_trips(&model), "seed %d does not read back", seed);
        model_free(&model);
    }
}
END_TEST

START_TEST(no_step_loses_the_optimum_of_a_larger_model)
{
    Model model = larger_discrete_model(_i);
    Settings settings = settings_default();
    settings.presolve = false;
    settings.gap = 0.0;
    Solution known = search(&model, settings, NULL, NULL);
    ck_assert_int_eq(known.status, STATUS_OPTIMAL);
    expect_answer(&model, search(&model, settings_default(), NULL, NULL), known.measures.objective, _i);
    expect_kept(&model, known.point.x, known.measures.objective, _i);
    solution_free(&known);
    model_free(&model);
}
END_TEST

/* The test mode itself: a point that is better than any solution must be lost somewhere. */
START_TEST(a_false_witness_is_found_out)
{
    Model model = larger_discrete_model(1);
    Solution known = search(&model, settings_default(), NULL, NULL);
    Witness witness = {known.point.x, known.measures.objective - 5.0, NULL, false};
    Solution solution = search(&model, settings_default(), NULL, &witness);
    ck_assert(witness.fault);
    solution_free(&solution);
    solution_free(&known);
    model_free(&model);
}
END_TEST

START_TEST(a_limit_leaves_a_solution_and_a_bound_around_the_optimum)
{
    Model model = larger_discrete_model(3 * _i + 1);
    Settings settings = settings_default();
    Solution whole = search(&model, settings, NULL, NULL);
    double best = whole.measures.objective;
    settings.node_limit = _i % 3 == 0 ? whole.nodes / 2 : SETTING_AUTOMATIC;
    settings.max_iterations = _i % 3 == 1 ? whole.iterations / 3 : SETTING_AUTOMATIC;
    settings.gap = _i % 3 == 2 ? 0.03 : settings.gap;
    Solution cut = search(&model, settings, NULL, NULL);
    ck_assert(cut.status == STATUS_OPTIMAL || (_i % 3 < 2 && cut.status == STATUS_ITERATION_LIMIT));
    ck_assert(settings.node_limit < 1 || cut.nodes <= settings.node_limit);
    ck_assert(meets_discrete_model(&model, cut.point.x));
    ck_assert_double_le(cut.bound, best + 1e-9 * fabs(best));
    ck_assert_double_ge(cut.measures.objective, best - 1e-6 * fabs(best));
    if (cut.status == STATUS_OPTIMAL)
        ck_assert_double_le(cut.measures.objective - cut.bound, settings.gap * fabs(cut.measures.objective));
    solution_free(&cut);
    solution_free(&whole);
    model_free(&model);
}
END_TEST

/* With no iteration allowed, only the start can bring the optimum. */
START_TEST(a_start_is_the_first_solution_even_in_part)
{
    Model model = larger_discrete_model(_i);
    Settings settings = settings_default();
    Solution whole = search(&model, settings, NULL, NULL);
    for (Index j = 0; j < model.problem.n; j += 5)
        whole.point.x[j] = _i % 2 ? NAN : whole.point.x[j];
    settings.max_iterations = 0;
    Solution started = search(&model, settings, &whole.point, NULL);
    ck_assert(started.point.x);
    ck_assert_double_eq_tol(started.measures.objective, whole.measures.objective,
                            2e-6 * fabs(whole.measures.objective));
    solution_free(&started);
    solution_free(&whole);
    model_free(&model);
}
END_TEST

/* With no room for open nodes, the search goes depth first. */
START_TEST(a_small_memory_limit_changes_no_answer)
{
    Model model = larger_discrete_model(3 * _i + 1);
    Settings settings = settings_default();
    Solution whole = search(&model, settings, NULL, NULL), limited;
    solve_discrete(&(SolveRequest){&model.problem, &settings, .resources.memory_limit = 1.0}, &model.discrete,
                   NULL, &limited);
    expect_answer(&model, limited, whole.measures.objective, _i);
    solution_free(&whole);
    model_free(&model);
}
END_TEST

START_TEST(a_failed_allocation_ends_in_an_error_or_the_answer)
{
    Model model = _i < 3 ? larger_discrete_model(_i) : small_discrete_model(_i, KIND_ALL);
    long before = allocations_made().count;
    Solution whole = search(&model, settings_default(), NULL, NULL);
    long count = allocations_made().count - before;
    for (long k = 1; k <= count; k += 1 + k / 8) {
        allocations_fail(k);
        Solution solution = search(&model, settings_default(), NULL, NULL);
        allocations_fail(0);
        if (solution.status == STATUS_ERROR)
            ck_assert_int_eq(solution.error, ERROR_MEMORY);
        else
            expect_answer(&model, solution,
                          whole.status == STATUS_OPTIMAL ? whole.measures.objective : whole.bound, (int)k);
    }
    solution_free(&whole);
    model_free(&model);
}
END_TEST

DEFINE_SUITE(search)
{
    tcase_add_loop_test(tests, small_models_agree_with_enumeration, 0, DISCRETE_KINDS);
    tcase_add_loop_test(tests, no_step_loses_the_optimum_of_a_larger_model, 0, SEEDS / 3);
    tcase_add_test(tests, a_false_witness_is_found_out);
    tcase_add_loop_test(tests, a_limit_leaves_a_solution_and_a_bound_around_the_optimum, 0, 6);
    tcase_add_loop_test(tests, a_start_is_the_first_solution_even_in_part, 0, 6);
    tcase_add_loop_test(tests, a_small_memory_limit_changes_no_answer, 0, 2);
    tcase_add_loop_test(tests, a_failed_allocation_ends_in_an_error_or_the_answer, 1, 6);
}
