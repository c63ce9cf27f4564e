/* Every method on seeded problems whose answer is planted. */
#include "core/driver/conflict.h"
#include "linalg/random.h"
#include "tests/support/allocations.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/unit/suites.h"

#include <math.h>

enum {
    SEEDS = 24
};

/* LPs, singular QPs and definite ones, of several sizes. */
static Shape shape_for(int seed)
{
    int n = 6 + 7 * (seed % 7);
    return (Shape){.m = 3 + 5 * (seed % 5),
                   .n = n,
                   .column_entries = 3,
                   .q_rank = seed % 3 * n / 2,
                   .degenerate = seed % 2 * 0.4};
}

START_TEST(all_methods_agree_on_degenerate_problems)
{
    Problem problem;
    Shape shape = shape_for(_i);
    double objective = plant_optimal(_i, &shape, &problem, NULL);
    for (int k = 0; method_at(k); k++) {
        Settings settings = settings_for(method_at(k)->name);
        settings.presolve = _i % 4 != 0;
        if (!method_at(k)->linear || shape.q_rank == 0)
            expect_optimum(&problem, &settings, objective);
    }
    problem_free(&problem);
}
END_TEST

START_TEST(shuffling_and_rescaling_change_nothing)
{
    Problem problem;
    Shape shape = {.m = 60 + _i, .n = 100, .column_entries = 4, .q_rank = _i % 3 * 40, .degenerate = 0.2};
    double objective = plant_optimal(_i, &shape, &problem, NULL);
    Problem disguised = problem_disguised(_i, &problem);
    Settings settings = settings_for("auto");
    Solution plain = expect_objective(&problem, &settings, NULL, objective);
    Solution other = expect_objective(&disguised, &settings, NULL, objective);
    ck_assert_int_le(other.iterations, plain.iterations + 10);
    solution_free(&plain);
    solution_free(&other);
    problem_free(&problem);
    problem_free(&disguised);
}
END_TEST

START_TEST(every_option_of_the_interior_methods_solves)
{
    Problem problem;
    Shape shape = shape_for(_i + 3);
    double objective = plant_optimal(100 + _i, &shape, &problem, NULL);
    Settings arc = settings_for("arc"), pc = settings_for("pc"), long_step = settings_for("long-step");
    arc.trajectory = (Trajectory)(_i % 6);
    arc.order = 1 + _i % MAX_ARC_ORDER;
    arc.search_every_order = _i % 5 != 0;
    arc.start_rule = _i % 2 ? START_RULE_FAR : START_RULE_MEHROTRA;
    pc.correctors = _i % 4;
    pc.kkt = (KktForm)(_i % 3);
    pc.scaling = _i % 5 != 0;
    pc.regularization = long_step.regularization = (Regularization)(_i % 2);
    long_step.equal_steps = _i % 3 == 0;
    expect_optimum(&problem, &arc, objective);
    expect_optimum(&problem, &pc, objective);
    expect_optimum(&problem, &long_step, objective);
    problem_free(&problem);
}
END_TEST

START_TEST(absolute_tolerances_are_met)
{
    Problem problem;
    Shape shape = shape_for(_i);
    double objective = plant_optimal(200 + _i, &shape, &problem, NULL);
    Settings settings = settings_for("auto");
    settings.abs_tol = 1e-10;
    expect_optimum(&problem, &settings, objective);
    problem_free(&problem);
}
END_TEST

START_TEST(every_method_finds_planted_rays)
{
    Problem infeasible, unbounded;
    Shape shape = shape_for(_i);
    plant_infeasible(_i, &shape, &infeasible);
    plant_unbounded(_i, &shape, &unbounded);
    for (int k = 0; method_at(k); k++) {
        Settings settings = settings_for(method_at(k)->name);
        settings.presolve = _i % 4 != 0;
        if (method_at(k)->linear && shape.q_rank > 0)
            continue;
        expect_certificate(&infeasible, &settings, STATUS_INFEASIBLE);
        expect_certificate(&unbounded, &settings, STATUS_UNBOUNDED);
    }
    problem_free(&infeasible);
    problem_free(&unbounded);
}
END_TEST

START_TEST(a_ray_is_seen_early_on_rescaled_problems)
{
    long iterations = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        Problem problem;
        plant_unbounded(seed, &(Shape){.m = 80, .n = 150, .column_entries = 4}, &problem);
        Problem disguised = problem_disguised(seed, &problem);
        Settings settings = settings_for("auto");
        settings.no_crossover = true; /* and so no pivots are counted */
        Solution solution;
        solve(&(SolveRequest){.problem = &disguised, .settings = &settings}, &solution);
        ck_assert_int_eq(solution.status, STATUS_UNBOUNDED);
        iterations += solution.iterations;
        solution_free(&solution);
        problem_free(&problem);
        problem_free(&disguised);
    }
    ck_assert_int_le(iterations, 25L * SEEDS);
}
END_TEST

/* The convex sequence nearest a concave one is its line of least squares. Every row binds, and the
 * multipliers grow with the square of the length. */
START_TEST(huge_multipliers_do_not_spoil_the_objective)
{
    int n = 4000 * (_i / 2 + 1);
    Problem problem;
    ck_assert(!problem_init(&problem, n - 2, n, 3L * n, n));
    double objective = 0.0;
    for (int j = 0; j < n; j++) {
        double t = (2.0 * j + 1.0) / n - 1.0;
        for (int i = j > 2 ? j - 2 : 0; i <= j && i < n - 2; i++) {
            sparse_append_entry(&problem.a, j, i, i == j - 1 ? -2.0 : 1.0);
            problem.row_lo[i] = 0.0;
        }
        sparse_append_entry(&problem.q, j, j, 1.0);
        problem.c[j] = t * t;
        objective += t * t;
    }
    Settings settings = settings_for(_i % 2 ? "arc" : "pc");
    settings.max_iterations = 60;
    expect_optimum(&problem, &settings, -0.5 * objective * objective / n);
    problem_free(&problem);
}
END_TEST

START_TEST(infeasible_wins_over_an_improving_ray)
{
    Problem problem = problem_from_dense(&(DenseProblem){.m = 2,
                                                         .n = 2,
                                                         .c = (double[]){-1, -1},
                                                         .a = (double[]){1, -1, -1, 1},
                                                         .row_lo = (double[]){1, 1},
                                                         .col_lo = (double[]){0, 0}});
    Settings settings = settings_for(method_at(_i)->name);
    expect_certificate(&problem, &settings, STATUS_INFEASIBLE);
    problem_free(&problem);
}
END_TEST

START_TEST(a_far_solution_is_no_ray)
{
    Problem problem = problem_from_dense(&(DenseProblem){.m = 1,
                                                         .n = 1,
                                                         .c = (double[]){1},
                                                         .a = (double[]){1e-10},
                                                         .row_lo = (double[]){1},
                                                         .col_lo = (double[]){0}});
    Settings settings = settings_for("auto");
    settings.presolve = _i;
    expect_optimum(&problem, &settings, 1e10);
    problem_free(&problem);
}
END_TEST

static void expect_feasible_without(Problem *problem, double *side, double infinite)
{
    double value = *side;
    Settings settings = settings_for("auto");
    *side = infinite;
    if (value != infinite)
        expect_optimum(problem, &settings, 0.0);
    *side = value;
}

START_TEST(a_conflict_is_infeasible_and_irreducible)
{
    Problem problem;
    Shape shape = shape_for(_i);
    plant_infeasible(_i, &shape, &problem);
    Settings settings = settings_for("auto");
    Solution solution;
    Conflict conflict;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
    ck_assert(!conflict_find(&problem, &solution.point, (Resources){0}, &conflict) && conflict.irreducible);
    Problem *part = &conflict.problem;
    expect_certificate(part, &settings, STATUS_INFEASIBLE);
    for (int k = 0; k < part->n + part->m; k++) {
        expect_feasible_without(part, k < part->n ? &part->col_lo[k] : &part->row_lo[k - part->n], -INFINITY);
        expect_feasible_without(part, k < part->n ? &part->col_up[k] : &part->row_up[k - part->n], INFINITY);
    }
    conflict_free(&conflict);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* x[i + 1] - x[i] >= 1  from 0 to less than the length. A solve for each side would allocate for each. */
START_TEST(the_conflict_of_a_chain_takes_no_solve_for_each_link)
{
    Index m = 3000;
    Problem problem;
    ck_assert(!problem_init(&problem, m, m + 1, 2L * m, 0));
    for (Index k = 0; k < 2 * m; k++)
        sparse_append_entry(&problem.a, (k + 1) / 2, k / 2, k % 2 ? 1.0 : -1.0);
    vector_fill(m, problem.row_lo, 1.0);
    problem.col_lo[0] = 0.0;
    problem.col_up[m] = m - 1.0;
    Settings settings = settings_for("auto");
    Solution solution;
    Conflict conflict;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
    long before = allocations_made().count;
    ck_assert(!conflict_find(&problem, &solution.point, (Resources){0}, &conflict) && conflict.irreducible);
    ck_assert_int_lt(allocations_made().count - before, m);
    ck_assert_int_eq(conflict.problem.m, m);
    conflict_free(&conflict);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

START_TEST(crossover_is_exactly_complementary)
{
    Problem problem;
    Shape shape = shape_for(_i);
    double objective = plant_optimal(300 + _i, &shape, &problem, NULL);
    for (int j = 0; j < problem.n; j++) /* so that a vertex exists */
        problem.col_lo[j] = larger(problem.col_lo[j], -1000.0);
    Settings settings = settings_for("auto");
    settings.crossover = true;
    Solution solution = expect_objective(&problem, &settings, NULL, objective);
    ck_assert_ptr_nonnull(solution.side);
    int between = 0, n = problem.n;
    for (int k = 0; k < n + problem.m; k++) {
        double value = k < n ? solution.point.x[k] : solution.activity[k - n],
               multiplier = k < n ? solution.point.z[k] : solution.point.y[k - n];
        double side =
            solution.side[k] == SIDE_LOWER ? problem_lower(&problem, k) : problem_upper(&problem, k);
        between += solution.side[k] == SIDE_BETWEEN;
        if (solution.side[k] == SIDE_BETWEEN)
            ck_assert(multiplier == 0.0);
        else
            ck_assert(solution.side[k] * multiplier <= 0.0 && fabs(value - side) <= (k < n ? 0.0 : 1e-9));
    }
    ck_assert(between <= problem.m || !problem_is_linear(&problem));
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

START_TEST(a_near_start_saves_iterations_and_a_useless_one_does_no_harm)
{
    Problem problem;
    Shape shape = {.m = 30, .n = 60, .column_entries = 3, .q_rank = 150};
    double objective = plant_optimal(_i, &shape, &problem, NULL);
    Settings settings = settings_for("auto");
    Solution cold = expect_objective(&problem, &settings, NULL, objective);
    Random random = {_i};
    for (int j = 0; j < problem.n; j++)
        problem.c[j] += 1e-6 * random_between(&random, -1.0, 1.0);
    Solution perturbed;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &perturbed);
    Solution warm = expect_objective(&problem, &settings, &cold.point, perturbed.measures.objective);
    ck_assert_int_le(warm.iterations, 3);
    for (int k = 0; k < problem.m + 2 * problem.n; k++)
        cold.point.x[k] = k % 7 ? 10.0 * random_normal(&random) : NAN;
    for (int k = 0; method_at(k); k++) {
        if (method_at(k)->linear)
            continue;
        settings.method = method_at(k)->name;
        Solution useless = expect_objective(&problem, &settings, &cold.point, perturbed.measures.objective);
        ck_assert(k > 0 || useless.iterations <= perturbed.iterations + 3);
        solution_free(&useless);
    }
    solution_free(&cold);
    solution_free(&warm);
    solution_free(&perturbed);
    problem_free(&problem);
}
END_TEST

START_TEST(a_start_stands_if_only_the_costs_of_idle_columns_rise)
{
    Problem problem;
    Point start;
    plant_optimal(_i, &(Shape){.m = 30, .n = 60, .column_entries = 3, .q_rank = _i % 2 * 20}, &problem,
                  &start);
    for (int j = 0; j < problem.n; j++)
        problem.c[j] += start.z[j];
    Settings settings = settings_for("auto");
    settings.no_crossover = true;
    Solution cold;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &cold);
    Solution warm = expect_objective(&problem, &settings, &start, cold.measures.objective);
    ck_assert_int_eq(warm.iterations, 0);
    ck_assert_mem_eq(warm.point.x, start.x, problem.n * sizeof *start.x);
    solution_free(&cold);
    solution_free(&warm);
    point_free(&start);
    problem_free(&problem);
}
END_TEST

START_TEST(limits_return_a_point)
{
    Problem problem;
    plant_optimal(1,
                  &(Shape){.m = 30, .n = 50, .column_entries = 3, .q_rank = method_at(_i)->linear ? 0 : 10},
                  &problem, NULL);
    Settings settings = settings_for(method_at(_i)->name);
    Solution solution;
    settings.max_iterations = 2;
    solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
    ck_assert(solution.status == STATUS_ITERATION_LIMIT && solution.iterations == 2 &&
              point_is_finite(&solution.point));
    solution_free(&solution);
    solve(&(SolveRequest){.problem = &problem,
                          .settings = &settings,
                          .resources.deadline = &(Deadline){.end = 0.0}},
          &solution);
    ck_assert(solution.status == STATUS_TIME_LIMIT && point_is_finite(&solution.point));
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

START_TEST(models_without_rows_or_columns_are_solved)
{
    Settings settings = settings_for(method_at(_i / 2)->name);
    settings.presolve = settings.crossover = _i % 2;
    const DenseProblem models[] = {
        {0},
        {.m = 1, .row_lo = (double[]){-1}},
        {.n = 2, .q = (double[]){1, 0, 0, 0}, .c = (double[]){0, 0}},
        {.m = 1,
         .n = 1,
         .a = (double[]){1},
         .c = (double[]){3},
         .col_lo = (double[]){0},
         .col_up = (double[]){0}},
    };
    for (size_t k = 0; k < sizeof models / sizeof *models; k++) {
        Problem problem = problem_from_dense(&models[k]);
        if (!method_at(_i / 2)->linear || problem_is_linear(&problem))
            expect_optimum(&problem, &settings, 0.0);
        problem_free(&problem);
    }
}
END_TEST

DEFINE_SUITE(methods)
{
    int methods = 0;
    while (method_at(methods))
        methods++;
    tcase_add_loop_test(tests, all_methods_agree_on_degenerate_problems, 0, SEEDS);
    tcase_add_loop_test(tests, shuffling_and_rescaling_change_nothing, 0, SEEDS);
    tcase_add_loop_test(tests, every_option_of_the_interior_methods_solves, 0, SEEDS);
    tcase_add_loop_test(tests, absolute_tolerances_are_met, 0, SEEDS);
    tcase_add_loop_test(tests, every_method_finds_planted_rays, 0, SEEDS);
    tcase_add_test(tests, a_ray_is_seen_early_on_rescaled_problems);
    tcase_add_loop_test(tests, huge_multipliers_do_not_spoil_the_objective, 0, 4);
    tcase_add_loop_test(tests, infeasible_wins_over_an_improving_ray, 0, methods);
    tcase_add_loop_test(tests, a_far_solution_is_no_ray, 0, 2);
    tcase_add_loop_test(tests, a_conflict_is_infeasible_and_irreducible, 0, SEEDS);
    tcase_add_test(tests, the_conflict_of_a_chain_takes_no_solve_for_each_link);
    tcase_add_loop_test(tests, crossover_is_exactly_complementary, 0, SEEDS);
    tcase_add_loop_test(tests, a_near_start_saves_iterations_and_a_useless_one_does_no_harm, 0, 6);
    tcase_add_loop_test(tests, a_start_stands_if_only_the_costs_of_idle_columns_rise, 0, 4);
    tcase_add_loop_test(tests, limits_return_a_point, 0, methods);
    tcase_add_loop_test(tests, models_without_rows_or_columns_are_solved, 0, 2 * methods);
}
